/* The table of plots, and the public functions that draw them. */
#include "report/plot/plots.h"

#include "core/error.h"
#include "core/words.h"

const cr_plot *cr_plot_at(const caprecap_result *result, size_t index)
{
    static const struct {
        const cr_plot *first;
        size_t count;
    } plots[] = {
        {&cr_plot_models, 1},    {&cr_plot_estimates, 1}, {&cr_plot_movement, 1},
        {&cr_plot_effects, 1},   {&cr_plot_posterior, 1}, {&cr_plot_profile, 1},
        {&cr_plot_residuals, 1}, {&cr_plot_design, 1},    {cr_plot_boxes, CR_BOX_PLOT_COUNT},
        {&cr_plot_truth, 1},     {&cr_plot_captures, 1},
    };

    for (size_t i = 0; result != NULL && i < CR_COUNT(plots); i++) {
        for (const cr_plot *plot = plots[i].first; plot < plots[i].first + plots[i].count; plot++) {
            if (plot->offered(result, plot) && index-- == 0) {
                return plot;
            }
        }
    }
    return NULL;
}

const char *cr_plot_write(const caprecap_result *result, const cr_plot *plot, cr_text *out, cr_arena *arena)
{
    cr_arena scratch = {0};
    cr_canvas canvas;

    cr_canvas_start(&canvas, result, &scratch);
    plot->draw(&canvas, plot);
    cr_canvas_finish(&canvas, out);
    const char *description = cr_string(arena, canvas.description);
    cr_arena_free(&scratch);
    return description;
}

const char *caprecap_result_plot_name(const caprecap_result *result, size_t index)
{
    const cr_plot *plot = cr_plot_at(result, index);
    return plot == NULL ? NULL : plot->name;
}

/* The remedy where a plot needs something to have been asked for. */
static const char *what_it_needs(const caprecap_result *result, const char *name)
{
    static const char *const needs[][2] = {
        {"profile", "that needs --ci profile, and "},
        {"posterior", "that needs a Bayesian method or --ci posterior, and "},
        {"effects", "that needs a covariate in a formula, and "},
        {"models", "that needs a comparison, and "},
    };

    for (size_t i = 0; i < CR_COUNT(needs); i++) {
        if (cr_same(needs[i][0], name)) {
            return needs[i][1];
        }
    }
    const bool is_study = cr_same(caprecap_result_text(result, "kind"), "study");
    return is_study && caprecap_result_table(result, "replicates") == NULL
               ? "box plots need a study run with --keep-replicates true, and "
               : "";
}

static caprecap_status refuse(const caprecap_result *result, const char *name, caprecap_error **error)
{
    cr_nearest nearest = {.word = name != NULL ? name : ""};
    cr_text names = {0};

    for (size_t i = 0; cr_plot_at(result, i) != NULL; i++) {
        cr_nearest_offer(&nearest, caprecap_result_plot_name(result, i));
        cr_text_add_item(&names, caprecap_result_plot_name(result, i));
    }
    const caprecap_status status =
        names.failed ? cr_fail_memory(error)
                     : cr_fail(error, CR_UNKNOWN_NAME, "this result has no plot%s%.60s%s; %s%s%s%s",
                               name != NULL ? " '" : "", nearest.word, name != NULL ? "'" : "",
                               cr_nearest_hint(&nearest).text, what_it_needs(result, name),
                               names.length > 0 ? "it has: " : "it has only tables", cr_text_string(&names));
    cr_text_free(&names);
    return status;
}

caprecap_status caprecap_result_to_svg(const caprecap_result *result, const char *plot, char **svg,
                                       caprecap_error **error)
{
    cr_arena arena = {0};
    cr_text out = {0};

    if (svg == NULL) {
        return cr_fail_null(error, __func__, "svg");
    }
    *svg = NULL;
    if (result == NULL) {
        return cr_fail_null(error, __func__, "result");
    }
    const cr_plot *found = cr_plot_at(result, 0);
    for (size_t i = 1; found != NULL && plot != NULL && !cr_same(found->name, plot); i++) {
        found = cr_plot_at(result, i);
    }
    if (found == NULL) {
        return refuse(result, plot, error);
    }
    cr_plot_write(result, found, &out, &arena);
    out.failed |= arena.failed;
    cr_arena_free(&arena);
    return cr_text_finish(&out, svg, error);
}
