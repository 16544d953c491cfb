#include "bench/verdict.h"

#include <stdlib.h>
#include <string.h>

long verdict_match_case(const struct results *subject, uint32_t query,
                        const struct results *reference)
{
    const json_t *own = results_case(subject, query);
    double match = json_number_at(reference->case_indices, json_text_at(own, "id"));
    if (isnan(match))
        return -1;
    const char *digest = json_text_at(results_case(reference, (uint32_t)match), "digest");
    return strcmp(digest, json_text_at(own, "digest")) == 0 ? (long)match : -1;
}

/* NAN unless both have a value. Quality is so compared only where both succeeded, while success and
 * time count every trial. */
static double contrast(enum measure_id measure, double own, double other)
{
    if (!isfinite(own) || !isfinite(other))
        return NAN;
    if (own == other || MEASURES[measure].contrast == BY_DIFFERENCE)
        return own - other;
    return own > 0 && other > 0 ? log(own / other) : NAN;
}

/* The contrast of each seed of one case that has one. Returns how many. */
static size_t pair_seeds(const struct verdict *verdict, enum measure_id measure, uint32_t query,
                         double *contrasts)
{
    const struct results *own = verdict->subject.results, *other = verdict->reference.results;
    long match = verdict_match_case(own, query, other);
    size_t count = 0;
    for (uint32_t seed = 0; match >= 0 && seed < own->seed_count && seed < other->seed_count;
         seed++) {
        struct trial_id a = {query, seed, verdict->subject.contender};
        struct trial_id b = {(uint32_t)match, seed, verdict->reference.contender};
        double value = contrast(measure, results_score(own, results_at(own, a), measure),
                                results_score(other, results_at(other, b), measure));
        if (!isnan(value))
            contrasts[count++] = value;
    }
    return count;
}

static double mean_of(const double *values, size_t count)
{
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += values[i];
    return sum / (double)count;
}

/* The seeds of a case are not independent evidence about other cases, so a pair is a whole case.
 * Only where there are too few cases is it a single trial. Returns how many. */
static size_t pair_up(const struct verdict *verdict, enum measure_id measure, double *pairs)
{
    uint32_t case_count = verdict->subject.results->case_count;
    size_t count = 0;
    for (uint32_t query = 0; query < case_count; query++) {
        size_t seeds = pair_seeds(verdict, measure, query, pairs + count);
        if (seeds > 0) {
            pairs[count] = mean_of(pairs + count, seeds);
            count++;
        }
    }
    if (count >= LEAST_PAIRS)
        return count;
    count = 0;
    for (uint32_t query = 0; query < case_count; query++)
        count += pair_seeds(verdict, measure, query, pairs + count);
    return count;
}

static struct difference weigh(const struct measure *measure, double margin, const double *pairs,
                               size_t count)
{
    struct difference difference = {count ? TOO_FEW : NOT_MEASURED, count,
                                    .is_always_worse = count > 0};
    double limit = measure->contrast == BY_DIFFERENCE ? margin : log1p(margin);
    double worse = measure->flags & MORE_IS_BETTER ? -1 : 1;
    for (size_t i = 0; i < count; i++)
        difference.is_always_worse &= worse * pairs[i] > limit;
    if (count < LEAST_PAIRS)
        return difference;

    difference.interval = bootstrap_mean(pairs, count);
    int side = (difference.interval.low > limit) - (difference.interval.high < -limit);
    difference.leaning = side == 0 ? UNCLEAR : worse * side > 0 ? WORSE : BETTER;
    return difference;
}

static const char *find_lost_case(const struct verdict *verdict, double *scratch)
{
    for (uint32_t query = 0; query < verdict->subject.results->case_count; query++) {
        size_t seeds = pair_seeds(verdict, MEASURE_SOLVED, query, scratch);
        if (seeds > 0 && mean_of(scratch, seeds) == -1)
            return json_text_at(results_case(verdict->subject.results, query), "id");
    }
    return NULL;
}

/* The size of a change in the direction of `sign`, as people would say it. */
static double amount_of(const struct measure *measure, double value, double sign)
{
    if (measure->contrast == BY_FACTOR)
        return exp(sign * value);
    return sign * (measure->contrast == BY_PERCENT ? 100 * expm1(value) : measure->scale * value);
}

/* Such as "is 2.3 times faster (2.1 to 2.6)". */
static void write_difference(FILE *stream, enum measure_id id, struct interval interval)
{
    const struct measure *measure = &MEASURES[id];
    double sign = interval.estimate < 0 ? -1 : 1;
    double amount = amount_of(measure, interval.estimate, sign);
    double one = amount_of(measure, interval.low, sign);
    double other = amount_of(measure, interval.high, sign);

    /* Two significant digits, of which a factor's leading 1 is not one. */
    double significant = measure->contrast == BY_FACTOR ? amount - 1 : amount;
    int decimals = wend_clamp_int(1 - (int)floor(log10(wend_max(significant, 1e-6))), 0, 6);
    const char *phrase = sign < 0 ? measure->less : measure->more, *mark = strchr(phrase, '#');
    const char *unit = measure->contrast == BY_FACTOR    ? " times"
                       : measure->contrast == BY_PERCENT ? "%"
                                                         : "";
    fprintf(stream, "%.*s%.*f%s%s (%.*f to %.*f)", (int)(mark - phrase), phrase, decimals, amount,
            unit, mark + 1, decimals, wend_min(one, other), decimals, wend_max(one, other));
}

static size_t count_leaning(const struct verdict *verdict, enum leaning leaning)
{
    size_t count = 0;
    for (size_t i = 0; i < MEASURE_COUNT; i++)
        count += verdict->differences[i].leaning == leaning;
    return count;
}

static void write_list(FILE *stream, const struct verdict *verdict, enum leaning leaning,
                       const char *opening)
{
    bool is_clear = leaning == BETTER || leaning == WORSE;
    size_t left = count_leaning(verdict, leaning);
    fputs(left ? opening : "", stream);
    for (enum measure_id id = 0; id < MEASURE_COUNT; id++) {
        if (verdict->differences[id].leaning != leaning)
            continue;
        if (is_clear)
            write_difference(stream, id, verdict->differences[id].interval);
        else
            fputs(MEASURES[id].name, stream);
        left--;
        fputs(left == 0 ? "" : left > 1 ? ", " : is_clear ? " and " : " or ", stream);
    }
}

static void write_sentence(FILE *stream, const struct verdict *verdict)
{
    bool gains = count_leaning(verdict, BETTER) > 0, loses = count_leaning(verdict, WORSE) > 0;
    fprintf(stream, "Against %s, %s", verdict->reference.name, verdict->subject.name);
    write_list(stream, verdict, BETTER, " ");
    write_list(stream, verdict, WORSE, gains ? ", but " : " ");
    if (!gains && !loses)
        fputs(count_leaning(verdict, UNCLEAR) ? " neither wins nor loses" : " cannot be judged",
              stream);
    write_list(stream, verdict, UNCLEAR, "; no clear difference in ");
    write_list(stream, verdict, TOO_FEW, "; it takes more cases or seeds to judge ");
    fputc('.', stream);
}

bool verdict_reach(struct verdict *verdict, double time_margin, wend_arena *arena)
{
    const struct results *results = verdict->subject.results;
    double *pairs = calloc((size_t)results->case_count * results->seed_count, sizeof *pairs);
    if (!pairs)
        return false;
    for (enum measure_id id = 0; id < MEASURE_COUNT; id++) {
        const struct measure *measure = &MEASURES[id];
        double margin = measure->flags & IS_WALL_TIME ? time_margin : measure->margin;
        if (results_have(results, id) && measure->contrast != NO_CONTRAST)
            verdict->differences[id] = weigh(measure, margin, pairs, pair_up(verdict, id, pairs));
    }
    verdict->lost_case = find_lost_case(verdict, pairs);
    free(pairs);

    wend_bytes text = {0};
    FILE *stream = open_memstream(&text.data, &text.size);
    if (!stream)
        return false;
    write_sentence(stream, verdict);
    verdict->sentence = fclose(stream) == 0 ? wend_arena_format(arena, "%s", text.data) : NULL;
    free(text.data);
    return verdict->sentence != NULL;
}
