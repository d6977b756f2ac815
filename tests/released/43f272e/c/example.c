/* Finds Toyama's loop, cancels a hopeless search from another thread, and meets bad input. */

#include <inttypes.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "loopfinder.h"

static const char TOYAMA[] = "(VAR x y) (RULES f(0,1,x) -> f(x,x,x)  g(x,y) -> x  g(x,y) -> y)";
/* It terminates, so there is no loop to find. */
static const char HOPELESS[] = "(RULES a a -> b c, b b -> a c, c c -> a b)";

/* Ends the program if the call that set `error` has failed. */
static void check(loopfinder_error *error) {
    if (error != NULL) {
        fprintf(stderr, "%s\n", loopfinder_error_message(error));
        loopfinder_error_free(error);
        exit(EXIT_FAILURE);
    }
}

/* Searches on two workers, and prints the report. The caller frees the result. */
static loopfinder_result *search(const char *text, int32_t engine, const loopfinder_cancel *cancel,
                                 loopfinder_progress progress, void *user_data) {
    loopfinder_error *error;
    loopfinder_problem *problem;
    loopfinder_problem_parse(text, strlen(text), "example", NULL, &problem, &error);
    check(error);

    loopfinder_options *options = loopfinder_options_new();
    loopfinder_options_set_timeout(options, 600.0, &error);
    check(error);
    loopfinder_options_set_jobs(options, 2, &error);
    check(error);
    loopfinder_options_set_engine(options, engine, &error);
    check(error);

    loopfinder_result *result;
    loopfinder_search(problem, options, cancel, progress, user_data, &result, &error);
    check(error);
    loopfinder_options_free(options);
    loopfinder_problem_free(problem);

    char *report;
    loopfinder_result_report(result, "text", &report, &error);
    check(error);
    puts(report);
    loopfinder_string_free(report);
    return result;
}

static bool find_a_loop(void) {
    loopfinder_result *result = search(TOYAMA, LOOPFINDER_ENGINE_SAT, NULL, NULL, NULL);
    bool is_found = loopfinder_result_answer(result) == LOOPFINDER_ANSWER_NO;
    loopfinder_result_free(result);
    return is_found;
}

struct supervisor {
    loopfinder_cancel *cancel;
    sem_t has_tried;
};

static void on_progress(const loopfinder_event *event, void *user_data) {
    struct supervisor *supervisor = (struct supervisor *)user_data;
    printf("progress: %s\n", loopfinder_event_message(event));
    if (loopfinder_event_kind(event) == LOOPFINDER_EVENT_ATTEMPTED) {
        sem_post(&supervisor->has_tried);
    }
}

/* Loses patience after the first formula. */
static void *supervise(void *argument) {
    struct supervisor *supervisor = (struct supervisor *)argument;
    sem_wait(&supervisor->has_tried);
    loopfinder_cancel_request(supervisor->cancel);
    return NULL;
}

static bool cancel_a_search(void) {
    struct supervisor supervisor;
    pthread_t thread;
    supervisor.cancel = loopfinder_cancel_new();
    if (sem_init(&supervisor.has_tried, 0, 0) != 0 ||
        pthread_create(&thread, NULL, supervise, &supervisor) != 0) {
        exit(EXIT_FAILURE);
    }

    loopfinder_result *result =
        search(HOPELESS, LOOPFINDER_ENGINE_AUTO, supervisor.cancel, on_progress, &supervisor);
    bool is_cancelled = loopfinder_result_reason(result) == LOOPFINDER_REASON_CANCELLED;
    loopfinder_result_free(result);

    sem_post(&supervisor.has_tried); /* In case the search ended without a formula. */
    pthread_join(thread, NULL);
    sem_destroy(&supervisor.has_tried);
    loopfinder_cancel_free(supervisor.cancel);
    return is_cancelled;
}

static bool meet_bad_input(void) {
    const char text[] = "(VAR x)\n(RULES f(x) -> f(x,x))";
    loopfinder_error *error;
    loopfinder_problem *problem;
    loopfinder_status status =
        loopfinder_problem_parse(text, strlen(text), "bad", "trs", &problem, &error);
    if (status != LOOPFINDER_OK) {
        printf("refused at line %" PRId64 ", column %" PRId64 ":\n%s\n", loopfinder_error_line(error),
               loopfinder_error_column(error), loopfinder_error_message(error));
    }
    loopfinder_error_free(error);
    loopfinder_problem_free(problem);
    return status == LOOPFINDER_ERROR_MALFORMED;
}

static void *prove(void *has_succeeded) {
    *(bool *)has_succeeded = find_a_loop() && cancel_a_search() && meet_bad_input();
    return NULL;
}

int main(void) {
    bool has_succeeded = false;
    pthread_t prover;
    printf("loopfinder %s\n\n", loopfinder_version());
    if (pthread_create(&prover, NULL, prove, &has_succeeded) == 0) {
        pthread_join(prover, NULL);
    }
    return has_succeeded ? EXIT_SUCCESS : EXIT_FAILURE;
}
