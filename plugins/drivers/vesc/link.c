#include "link.h"

#include "port.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>
#include <wend/kit/geometry.h>

static const double RECONNECT_PERIOD_S = 0.2;
static const double LONGEST_CLOSING_S = 1, RESTING_SPEED = 0.01;

static double now_of(const struct link *link)
{
    return link->host->now(link->host);
}

/* The newest order, with no speed if it no longer holds. */
static struct order order_in_force(struct link *link, const struct talk *talk, double now)
{
    wend_rota_collect(&link->orders.rota);
    struct order order = WEND_COLLECTED(link->orders);
    if (now >= order.expires || talk_is_interrupted(talk) ||
        order.interruptions != talk->news.interruptions ||
        order.emergency_stops != atomic_load(&link->emergency_stops) ||
        atomic_load(&link->is_stopped_hard) || atomic_load(&link->is_closing))
        order.erpm = 0;
    return order;
}

static void hang_up(struct link *link, struct talk *talk)
{
    close(link->port);
    link->port = -1;
    talk_lose(talk);
}

static void hear(struct link *link, struct talk *talk)
{
    size_t size = 0;
    if (port_read(link->port, talk->heard + talk->heard_size, sizeof talk->heard - talk->heard_size,
                  &size))
        talk_hear(talk, size, now_of(link));
    else
        hang_up(link, talk);
}

/* Gives the time by which it wants to be called again. */
static double speak(struct link *link, struct talk *talk, double now)
{
    const struct settings *settings = link->settings;
    struct order order = order_in_force(link, talk, now);
    double brake_current =
        atomic_load(&link->is_stopped_hard) ? settings->emergency_current : settings->brake_current;
    uint8_t bytes[TALK_MAX_SPEECH];
    size_t size = talk_speak(talk, &order, brake_current, now, bytes);
    if (size > 0 && !port_write(link->port, bytes, size))
        hang_up(link, talk);
    return order.erpm != 0 ? wend_min(talk->next_turn, order.expires) : talk->next_turn;
}

static void sleep_until(struct link *link, double time)
{
    struct pollfd sources[] = {{link->bell, POLLIN, 0}, {link->port, POLLIN, 0}};
    poll(sources, WEND_COUNT(sources), (int)ceil(1000 * wend_max(time - now_of(link), 0)));
    if (sources[0].revents)
        eventfd_read(link->bell, &(eventfd_t){0});
}

static bool may_end(const struct link *link, const struct talk *talk, double closing_since)
{
    bool rests = talk->news.stamp > closing_since && !talk->is_driving &&
                 fabs(talk->news.velocity.speed) < RESTING_SPEED;
    return rests || link->port < 0 || talk->news.stamp == 0 ||
           now_of(link) > closing_since + LONGEST_CLOSING_S;
}

static void *run(void *context)
{
    struct link *link = context;
    struct talk talk = {.car = {link->settings, link->robot}};
    double closing_since = INFINITY, next_attempt = 0;
    for (;;) {
        double now = now_of(link);
        if (isinf(closing_since) && atomic_load(&link->is_closing))
            closing_since = now;
        if (link->port < 0 && now >= next_attempt) {
            port_open(link->settings->port, link->settings->baud, &link->port, &(wend_error){""});
            next_attempt = now + RECONNECT_PERIOD_S;
        }
        if (link->port >= 0)
            hear(link, &talk);
        double next = link->port >= 0 ? speak(link, &talk, now_of(link)) : next_attempt;
        WEND_DRAFT(link->news) = talk.news;
        wend_rota_post(&link->news.rota);
        if (isfinite(closing_since) && may_end(link, &talk, closing_since))
            return NULL;
        sleep_until(link, next);
    }
}

wend_status link_init(struct link *link, const wend_host *host, const struct car *car,
                      wend_error *error)
{
    link->host = host;
    link->settings = car->settings;
    link->robot = car->robot;
    link->bell = eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC);
    return link->bell >= 0 ? WEND_OK
                           : wend_fail(error, WEND_OUT_OF_MEMORY, "cannot make an eventfd: %s",
                                       strerror(errno));
}

void link_free(struct link *link)
{
    link_close(link);
    close(link->bell);
}

/* Signals are the program's business, so none goes to this thread. */
static wend_status start_thread(struct link *link, wend_error *error)
{
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    int cause = pthread_create(&link->thread, NULL, run, link);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    link->is_open = cause == 0;
    if (link->is_open)
        return WEND_OK;
    close(link->port);
    return wend_fail(error, WEND_OUT_OF_MEMORY, "cannot start a thread: %s", strerror(cause));
}

wend_status link_open(struct link *link, wend_error *error)
{
    link_close(link);
    memset(link->orders.slots, 0, sizeof link->orders.slots);
    memset(link->news.slots, 0, sizeof link->news.slots);
    wend_rota_reset(&link->orders.rota);
    wend_rota_reset(&link->news.rota);
    atomic_store(&link->is_closing, false);
    wend_status status = port_open(link->settings->port, link->settings->baud, &link->port, error);
    if (status == WEND_OK)
        status = start_thread(link, error);
    if (status != WEND_OK)
        return status;

    const struct news *news = link_news(link);
    for (; news->stamp == 0 && news->fault.text[0] == '\0'; news = link_news(link))
        poll(NULL, 0, 2);
    if (news->stamp != 0)
        return WEND_OK;
    *error = news->fault;
    link_close(link);
    return WEND_DEVICE_FAULT;
}

void link_close(struct link *link)
{
    if (!link->is_open)
        return;
    atomic_store(&link->is_closing, true);
    eventfd_write(link->bell, 1);
    pthread_join(link->thread, NULL);
    if (link->port >= 0)
        close(link->port);
    link->is_open = false;
}

void link_send(struct link *link, struct order order)
{
    WEND_DRAFT(link->orders) = order;
    wend_rota_post(&link->orders.rota);
    eventfd_write(link->bell, 1);
}

const struct news *link_news(struct link *link)
{
    wend_rota_collect(&link->news.rota);
    return &WEND_COLLECTED(link->news);
}

void link_emergency_stop(struct link *link, bool is_engaged)
{
    atomic_store(&link->is_stopped_hard, is_engaged);
    atomic_fetch_add(&link->emergency_stops, is_engaged);
    eventfd_write(link->bell, 1);
}
