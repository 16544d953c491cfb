#include "cli/localize_playback.h"

#include <wend/kit/geometry.h>

wend_status playback_begin(struct playback *playback, struct instance *driver,
                           struct scan_choice choice, wend_error *error)
{
    *playback = (struct playback){.driver = driver, .choice = choice};
    instance_copy_extension(driver, WEND_EXT_PLAYBACK, &playback->functions,
                            sizeof playback->functions);
    if (!playback->functions.rewind || !playback->functions.step)
        return wend_fail(error, WEND_UNSUPPORTED, "driver \"%s\" does not play a recording",
                         instance_name(driver));
    error->text[0] = '\0';
    return instance_explain(driver, playback->functions.rewind(driver->self, error), error);
}

static bool is_chosen(struct scan_choice choice, uint64_t number)
{
    return number >= choice.first && (number - choice.first) % choice.stride == 0;
}

bool playback_next(struct playback *playback)
{
    for (;;) {
        wend_playback_moment moment = {.size = sizeof moment};
        if (!playback->functions.step(playback->driver->self, &moment))
            return false;
        if (is_chosen(playback->choice, playback->steps++) && moment.has_reference &&
            wend_pose_is_finite(moment.reference)) {
            playback->reference = moment.reference;
            playback->chosen++;
            return true;
        }
    }
}

wend_status playback_end(const struct playback *playback, wend_error *error)
{
    if (playback->chosen > 0)
        return WEND_OK;
    return wend_fail(error, WEND_BAD_FILE,
                     "of the recording's %llu scans, none is both chosen and has a reference pose",
                     (unsigned long long)playback->steps);
}
