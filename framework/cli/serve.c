#include "cli/command.h"

#ifdef WEND_HAS_WEB

#include "host/locations.h"
#include "web/server.h"

#include <semaphore.h>
#include <signal.h>
#include <unistd.h>

enum { DEFAULT_PORT = 8642 };

static sem_t told_to_quit;

static void note_signal(int number)
{
    (void)number;
    sem_post(&told_to_quit);
}

/* From here on a signal cannot end the program before it has stopped the robot. */
static void catch_signals(void)
{
    static const int endings[] = {SIGINT, SIGTERM, SIGHUP};
    struct sigaction action = {.sa_handler = note_signal, .sa_flags = SA_RESTART};
    sem_init(&told_to_quit, 0, 0);
    for (size_t i = 0; i < WEND_COUNT(endings); i++) {
        struct sigaction before;
        /* nohup has asked for a hangup to be ignored. */
        if (endings[i] != SIGHUP ||
            (sigaction(SIGHUP, NULL, &before) == 0 && before.sa_handler != SIG_IGN))
            sigaction(endings[i], &action, NULL);
    }
    signal(SIGPIPE, SIG_IGN);
}

static wend_status listen_as_told(struct arguments *arguments, struct server *server,
                                  wend_error *error)
{
    const char **hosts = NULL, *address = argument(arguments, "--listen");
    uint32_t port = DEFAULT_PORT;
    TRY(argument_integer(arguments, "--port", 0, UINT16_MAX, &port, error));
    TRY(argument_list(arguments, "--allow-host", &hosts, &server->access.host_count, error));
    server->access.hosts = hosts;
    TRY(access_choose_token(&server->access, argument(arguments, "--token-file"), error));
    TRY(server_listen(server, address ? address : "127.0.0.1", (uint16_t)port, error));
    if (!server->access.is_loopback)
        terminal_print("warning: ", "the token travels unencrypted, and whoever reads it on this "
                                    "network can drive the robot");
    return WEND_OK;
}

static wend_status open_as_told(struct arguments *arguments, wend_goal *start,
                                struct workbench **workbench, wend_error *error)
{
    const char **maps = NULL, *pose = argument(arguments, "--start");
    uint32_t map_count = 0, seed = 0;
    TRY(argument_list(arguments, "--map", &maps, &map_count, error));
    TRY(argument_integer(arguments, "--seed", 0, UINT32_MAX, &seed, error));
    if (pose)
        TRY(parse_pose(arguments, "--start", pose, start, error));
    struct workbench_options options = {name_from_path(&arguments->arena, arguments->operand),
                                        maps,
                                        map_count,
                                        pose ? start : NULL,
                                        argument(arguments, "--world"),
                                        seed};
    if (!options.stack_name)
        return wend_out_of_memory(error);
    wend_stack *stack = NULL;
    TRY(open_stack_as_told(arguments, arguments->operand, &stack, error));
    catch_signals();
    return workbench_open(stack, &options, workbench, error);
}

static void serve_until_told(const struct server *server)
{
    printf("%s\n", server->address);
    fflush(stdout);
    if (isatty(STDERR_FILENO))
        terminal_print("", "open that address in a browser; Ctrl-C stops the robot and quits");
    while (sem_wait(&told_to_quit) != 0)
        continue;
}

static wend_status run(struct arguments *arguments, wend_error *error)
{
    struct server server = {0};
    struct workbench *workbench = NULL;
    wend_goal start = {0};
    wend_status status = listen_as_told(arguments, &server, error);
    if (status == WEND_OK)
        status = open_as_told(arguments, &start, &workbench, error);
    if (status == WEND_OK)
        status = server_start(&server, workbench, error);
    if (status == WEND_OK)
        serve_until_told(&server);
    if (workbench)
        workbench_halt(workbench);
    server_close(&server);
    workbench_close(workbench);
    return status;
}

#else

static wend_status run(struct arguments *arguments, wend_error *error)
{
    (void)arguments;
    return wend_fail(error, WEND_UNSUPPORTED,
                     "this wend was built without libmicrohttpd; install that, and build it again "
                     "with -Dweb=enabled");
}

#endif

static const struct option OPTIONS[] = {
    {"--map", "MAP", "the map to start on, and others to switch to",
     OPTION_REQUIRED | OPTION_REPEATS},
    {"--start", "POSE", "where the robot stands; a simulated one finds room if left out", 0},
    {"--world", "MAP", "what is really there, for a simulator; the map if left out", 0},
    {"--port", "N", "8642 if left out; 0 picks a free one", 0},
    {"--listen", "ADDRESS", "127.0.0.1 if left out; 0.0.0.0 lets other machines in", 0},
    {"--allow-host", "NAME", "a host name to answer to, besides localhost", OPTION_REPEATS},
    {"--token-file", "FILE", "keep the token here, so that it lasts through restarts", 0},
    {"--planner", "NAME", "use this planner instead of the stack's", 0},
    {"--set", "KEY=VALUE", "change a key of the stack, such as robot.max_speed=2", OPTION_REPEATS},
    {"--seed", "N", "for whatever is random; 0 if left out", 0},
    {"--verbose", NULL, "say when and why the robot plans again or recovers", 0},
    {0},
};

const struct command SERVE_COMMAND = {
    .name = "serve",
    .operand = "STACK",
    .summary = "run a robot, with a workbench in the browser and a JSON API",
    .details = "Runs the stack in real time, on the simulator or a real driver, and prints the "
               "address of its\nworkbench. The token in that address is all it takes to drive the "
               "robot. SIGINT and SIGTERM stop\nthe robot, and then the program.",
    .options = OPTIONS,
    .examples = "  wend serve differential --map demo --start 2,2,0\n"
                "  wend serve rover --map garage --port 0\n",
    .run = run,
};
