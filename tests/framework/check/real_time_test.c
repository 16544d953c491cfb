/* What takes real time to check: hardware, and calls that block. */
#include "checking.h"

#include <unistd.h>

START_TEST(hardware_is_opened_and_moved_only_when_told)
{
    struct run run = run_wend("check " BROKEN " --plugin hardware --robot cart");
    assert_outcomes(run, "pppppnsss");
    ck_assert(!is_file("deeds.txt"));

    run = run_wend("check " BROKEN " --plugin hardware --robot cart --open-hardware");
    assert_outcomes(run, "pppppnssp");
    assert_contains(read_file("deeds.txt"), "open\nclose\n");
    ck_assert(!strstr(read_file("deeds.txt"), "command"));

    run = run_wend("check " BROKEN " --plugin hardware --robot cart --move-hardware");
    assert_outcomes(run, "pppppnppp");
    assert_contains(read_file("deeds.txt"), "command\nclose\n");
}
END_TEST

START_TEST(a_check_that_is_ended_while_it_drives_stops_the_vehicle)
{
    ck_assert_int_ne(system("exec >/dev/null '" WEND_PROGRAM "' check " BROKEN " --plugin hardware "
                            "--robot cart --move-hardware --set flaw=has_the_check_ended"),
                     0);
    while (!strstr(read_file("deeds.txt"), "command\nemergency stop\nclose\n"))
        usleep(10000);
}
END_TEST

START_TEST(a_call_that_blocks_the_control_thread_misses_its_deadline)
{
    struct run run = run_wend("check " BROKEN " --plugin recovery --robot cart --set flaw=blocks");
    assert_outcomes(run, "ppppppFnp");
    assert_contains(run.out, "recover held up the control thread");
}
END_TEST

START_TEST(a_vehicle_that_has_failed_to_stop_is_not_set_going_again)
{
    struct run run = run_wend("check " BROKEN " --plugin hardware --robot cart --move-hardware "
                              "--set flaw=has_no_watchdog");
    assert_outcomes(run, "pppppnFss");
    const char *deeds = read_file("deeds.txt");
    ck_assert_pstr_eq(strstr(deeds, "emergency stop"), "emergency stop\nclose\n");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, hardware_is_opened_and_moved_only_when_told);
    tcase_add_test(tests, a_check_that_is_ended_while_it_drives_stops_the_vehicle);
    tcase_add_test(tests, a_call_that_blocks_the_control_thread_misses_its_deadline);
    tcase_add_test(tests, a_vehicle_that_has_failed_to_stop_is_not_set_going_again);
}
