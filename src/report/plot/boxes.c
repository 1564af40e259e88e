/* The plots "boxes-N", "boxes-phi" and so on: a study's estimates against the truth, one panel for each scenario and
 * state, after Cowen, Besbeas, Morgan and Schwarz (2014), Ecol. Evol. 4, figs. 1 to 3. */
#include <math.h>

#include "core/number.h"
#include "core/words.h"
#include "report/page.h"
#include "report/plot/plots.h"

enum { MOST_SCENARIOS = 18, MOST_BOXES = 66 };

/* Tukey's: the whiskers end at the last estimates within 1.5 box lengths of the box. */
typedef struct tukey_box {
    cr_sample sample;
    cr_point whiskers; /* With the occasion as x, and the median as the value. */
    double quartiles[2];
    double mean;
    double truth;
    size_t left_out;
    size_t fit;
    const char *label;
    cr_style style;
} tukey_box;

typedef struct box_set {
    size_t count;
    tukey_box *at;
    size_t fits;
    cr_axis occasions; /* Their range; empty where one set of boxes stands for all. */
} box_set;

static double mean_of(cr_sample sample)
{
    double sum = 0;

    for (size_t i = 0; i < sample.count; i++) {
        sum += sample.values[i];
    }
    return sample.count > 0 ? sum / (double)sample.count : NAN;
}

static tukey_box box_of(cr_rows rows)
{
    cr_rows used = cr_rows_like(rows, rows, "");

    used.count = 0;
    for (size_t i = 0; i < rows.count && used.at != NULL; i++) {
        if (cr_rows_number(rows, "used", i) != 0) {
            used.at[used.count++] = rows.at[i];
        }
    }
    const cr_sample sample = cr_rows_sample(used, "estimate");
    tukey_box made = {
        .sample = sample,
        .whiskers = {cr_rows_number(rows, "occasion", 0), cr_quantile_of(sample, 0.5), NAN, NAN, NULL},
        .quartiles = {cr_quantile_of(sample, 0.25), cr_quantile_of(sample, 0.75)},
        .mean = mean_of(sample),
        .truth = mean_of(cr_rows_sample(rows, "truth")),
        .left_out = rows.count - sample.count,
    };
    const double reach = 1.5 * (made.quartiles[1] - made.quartiles[0]);
    for (size_t i = 0; i < sample.count; i++) {
        if (sample.values[i] >= made.quartiles[0] - reach && sample.values[i] <= made.quartiles[1] + reach) {
            made.whiskers.lower = fmin(made.whiskers.lower, sample.values[i]);
            made.whiskers.upper = fmax(made.whiskers.upper, sample.values[i]);
        }
    }
    return made;
}

/* Where no fit's boxes change from one occasion to the next, keeps one for each fit. */
static void fold_constant(box_set *set)
{
    size_t kept = 0;

    for (size_t i = 1; i < set->count; i++) {
        const tukey_box *pair = &set->at[i - 1];
        if (pair[0].fit == pair[1].fit &&
            !(cr_nearly_equal(pair[0].mean, pair[1].mean) && cr_nearly_equal(pair[0].truth, pair[1].truth))) {
            return;
        }
    }
    for (size_t i = 0; i < set->count; i++) {
        if (kept == 0 || set->at[kept - 1].fit != set->at[i].fit) {
            set->at[kept++] = set->at[i];
        }
    }
    set->count = kept;
    set->occasions = cr_axis_titled(NULL);
}

static box_set boxes_of(cr_canvas *canvas, cr_rows scenario)
{
    const cr_parts fits = cr_rows_split(scenario, "fit");
    box_set set = {.occasions = cr_axis_titled(NULL)};
    size_t capacity = 0;

    for (size_t f = 0; f < fits.count; f++) {
        const char *label = cr_rows_label(fits.rows[f], "fit");
        cr_style style;
        if (!cr_canvas_series(canvas, label, &style)) {
            continue;
        }
        const cr_parts occasions = cr_rows_split(fits.rows[f], "occasion");
        if (!cr_grow(canvas->arena, &set.at, &capacity, set.count + occasions.count, sizeof *set.at)) {
            break;
        }
        for (size_t j = 0; j < occasions.count; j++) {
            tukey_box *added = &set.at[set.count++];
            *added = box_of(occasions.rows[j]);
            added->fit = set.fits;
            added->label = label;
            added->style = style;
            cr_axis_include(&set.occasions, added->whiskers.x);
        }
        set.fits++;
    }
    fold_constant(&set);
    return set;
}

static void draw_outliers(const cr_panel *panel, const tukey_box *box, double x)
{
    const cr_style dot = {.fill = box->style.stroke, .shape = "m-1.3 0a1.3 1.3 0 1 0 2.6 0a1.3 1.3 0 1 0-2.6 0z"};
    const cr_sample sample = box->sample;
    double last = INFINITY;

    for (size_t i = 0; i < sample.count; i++) {
        const double value = sample.values[i];
        const double y = cr_axis_pixel(&panel->y, value);
        if (!cr_axis_holds(&panel->y, value)) {
            if (i == 0 || i + 1 == sample.count) {
                cr_draw_arrow(panel, x, value, box->style);
            }
        } else if ((value < box->whiskers.lower || value > box->whiskers.upper) && last - y >= 2.5) {
            cr_svg_marker(panel->svg, x, y, dot);
            last = y;
        }
    }
}

static void draw_box(const cr_panel *panel, const tukey_box *box, double x, double half)
{
    const cr_style line = {.stroke = box->style.stroke};
    const double low = cr_axis_pixel(&panel->y, box->quartiles[0]);
    const double high = cr_axis_pixel(&panel->y, box->quartiles[1]);
    const double median = cr_axis_pixel(&panel->y, box->whiskers.value);

    cr_svg_open_group(panel->svg, cr_format(panel->svg->arena, "%s: median %s, truth %s; %zu drawn, %zu left out",
                                            box->label, cr_significant(box->whiskers.value, 4).text,
                                            cr_significant(box->truth, 4).text, box->sample.count, box->left_out));
    if (box->sample.count > 0) {
        cr_svg_line(panel->svg, x, low, x, cr_axis_pixel(&panel->y, box->whiskers.lower), line);
        cr_svg_line(panel->svg, x, high, x, cr_axis_pixel(&panel->y, box->whiskers.upper), line);
        cr_svg_box(panel->svg, x - half, low, x + half, high,
                   (cr_style){.stroke = line.stroke, .fill = line.stroke, .opacity = 0.25});
        cr_svg_line(panel->svg, x - half, median, x + half, median, (cr_style){.stroke = line.stroke, .width = 2});
        draw_outliers(panel, box, x);
    }
    if (half >= 6 && cr_axis_holds(&panel->y, box->mean)) {
        cr_svg_marker(panel->svg, x, cr_axis_pixel(&panel->y, box->mean),
                      half >= 12 ? box->style : cr_small_style(box->style));
    }
    if (box->left_out > 0) {
        cr_draw_share(panel, x, fmin(half, 8), (double)box->left_out / (double)(box->left_out + box->sample.count),
                      box->style, "share of replicates left out");
    }
    cr_svg_close_group(panel->svg);
}

/* One axis for the boxes of several scenarios. An estimate far beyond the whiskers gets only room for an arrow. */
static cr_axis value_axis(cr_arena *arena, const box_set *sets, size_t count, cr_scale scale)
{
    cr_axis axis = cr_axis_titled(NULL);

    for (size_t s = 0; s < count; s++) {
        const box_set *set = &sets[s];
        const cr_points points = cr_points_new(arena, set->count);
        for (size_t i = 0; i < points.count && i < set->count; i++) {
            points.at[i] = set->at[i].whiskers;
        }
        const cr_axis own = cr_axis_for_estimates(arena, points, scale, false);
        const double reach = own.high - own.low;
        cr_axis_include(&axis, own.low);
        cr_axis_include(&axis, own.high);
        for (size_t b = 0; b < set->count; b++) {
            const tukey_box *box = &set->at[b];
            for (size_t i = 0; i < box->sample.count; i++) {
                const double value = box->sample.values[i];
                cr_axis_include(&axis, value > own.high + reach  ? own.high + reach / 10
                                       : value < own.low - reach ? own.low - reach / 10
                                                                 : value);
            }
            cr_axis_include(&axis, box->truth);
            axis.lane |= box->left_out > 0;
        }
    }
    axis.title = cr_unit_words(scale);
    axis.rounded = true;
    return axis;
}

/* Where the boxes belong to no occasion, each fit has a place of its own. */
static cr_axis fit_axis(cr_arena *arena, const box_set *set)
{
    const char **names = cr_alloc(arena, set->fits, sizeof *names);

    for (size_t i = 0; i < set->count && names != NULL; i++) {
        names[set->at[i].fit] = set->at[i].label;
    }
    return (cr_axis){.low = 0.5,
                     .high = (double)set->fits + 0.5,
                     .whole = true,
                     .every_name = true,
                     .names = names,
                     .name_count = set->fits};
}

/* Its number, and the settings in which it differs from another scenario. */
static const char *scenario_title(const cr_canvas *canvas, cr_rows rows)
{
    const cr_rows all = cr_all_rows(canvas->arena, caprecap_result_table(canvas->result, "scenarios"));
    const cr_rows own = cr_rows_like(all, rows, "scenario");
    cr_text settings = {0};

    for (size_t i = 0; own.count > 0 && i < own.table->column_count; i++) {
        const cr_column *column = &own.table->columns[i];
        const char *label = cr_rows_label(own, column->name);
        if (!cr_same(column->name, "scenario") && *label != '\0' && cr_rows_split(all, column->name).count > 1) {
            cr_text_add_item(&settings, column->texts != NULL ? column->name : "");
            cr_text_printf(&settings, "%s%s", column->texts != NULL ? " " : "", label);
        }
    }
    const bool differs = settings.length > 0;
    return cr_format(canvas->arena, "%s%s%s%s", differs ? "" : "Scenario ",
                     cr_shown(cr_rows_number(rows, "scenario", 0)).text, differs ? ": " : "",
                     cr_printable(canvas->arena, cr_keep_text(canvas->arena, &settings)));
}

/* What tells it from the other panels of its scenario comes first, since a long title is cut. */
static const char *panel_title(const cr_canvas *canvas, cr_rows rows, bool shows_name)
{
    const char *scenario = scenario_title(canvas, rows);
    const char *own = cr_rows_label(rows, cr_key_columns(canvas->arena, shows_name ? "name" : "", CR_BY_LABELS));
    const bool is_alone = caprecap_table_row_count(caprecap_result_table(canvas->result, "scenarios")) == 1;

    return *own == '\0'                   ? scenario
           : is_alone || scenario == NULL ? own
                                          : cr_format(canvas->arena, "%s; %s", own, scenario);
}

static void draw_scenario(cr_canvas *canvas, const char *title, const box_set *set, cr_axis values, double height)
{
    const cr_style truth = {.stroke = CR_BLACK, .width = 1.4, .shape = CR_SHAPE_LINE};
    const bool timed = set->occasions.high >= set->occasions.low;
    const double fits = fmax((double)set->fits, 1);
    const double stride = ceil(fmax((double)set->count, 1) * (double)canvas->columns / MOST_BOXES);
    const double spacing = timed ? stride : 1;
    cr_panel panel = {
        .title = title,
        .x = timed ? cr_axis_for_occasions(canvas, set->occasions.low - (spacing - 1) / 2,
                                           set->occasions.high + (spacing - 1) / 2)
                   : fit_axis(canvas->arena, set),
        .y = values,
        .height = height,
    };

    cr_canvas_add_panel(canvas, &panel);
    const double unit = (panel.x.end - panel.x.start) / (panel.x.high - panel.x.low);
    const double slot = timed ? fmin(0.8 * spacing * unit / fits, 56) : unit;
    for (int layer = 0; layer < 2; layer++) { /* The truth goes on top. */
        for (size_t i = 0, drawn = 0; i < set->count && drawn < 2 * (size_t)MOST_BOXES; i++) {
            const tukey_box *box = &set->at[i];
            const double place = !timed                      ? (double)box->fit + 1
                                 : isfinite(box->whiskers.x) ? box->whiskers.x
                                                             : set->occasions.low;
            const double x = cr_axis_pixel(&panel.x, place) + (timed ? slot * ((double)box->fit - (fits - 1) / 2) : 0);
            const double y = cr_axis_pixel(&panel.y, box->truth);
            if (timed && fmod(place - set->occasions.low, spacing) != 0) {
                cr_canvas_note(canvas, "There is no room for every occasion; those drawn are evenly spaced.");
                continue;
            }
            drawn++;
            if (layer == 0) {
                draw_box(&panel, box, x, fmin(0.38 * slot, 28));
            } else if (isfinite(box->truth)) {
                cr_svg_line(panel.svg, x - slot / 2, y, x + slot / 2, y, truth);
                cr_canvas_add_key(canvas, "truth", truth);
            }
        }
    }
}

/* The plot without a quantity has those of a scenario's model that have no plot of their own. */
static bool shows(const caprecap_result *result, const cr_plot *plot, const char *name)
{
    const caprecap_table *quantities = caprecap_result_table(result, "quantities");
    bool is_other = false;

    for (size_t row = 0; plot->quantity == NULL && row < caprecap_table_row_count(quantities); row++) {
        is_other |= cr_same(cr_get_text(quantities, "name", row), name);
    }
    for (size_t i = 0; is_other && i < CR_BOX_PLOT_COUNT; i++) {
        is_other = !cr_same(cr_plot_boxes[i].quantity, name);
    }
    return plot->quantity == NULL ? is_other : cr_same(name, plot->quantity);
}

static cr_rows shown_rows(const cr_canvas *canvas, const cr_plot *plot)
{
    cr_rows rows = cr_all_rows(canvas->arena, caprecap_result_table(canvas->result, "replicates"));
    const char *const *names = caprecap_table_texts(rows.table, "name");
    const size_t count = names != NULL ? rows.count : 0;

    rows.count = 0;
    for (size_t row = 0; row < count; row++) {
        if (shows(canvas->result, plot, names[row])) {
            rows.at[rows.count++] = row;
        }
    }
    return rows;
}

static bool offered(const caprecap_result *result, const cr_plot *plot)
{
    const caprecap_table *table = caprecap_result_table(result, "replicates");
    const char *const *names = caprecap_table_texts(table, "name");

    for (size_t row = 0; names != NULL && row < table->rows; row++) {
        if (shows(result, plot, names[row])) {
            return true;
        }
    }
    return false;
}

static void draw(cr_canvas *canvas, const cr_plot *plot)
{
    const cr_rows rows = shown_rows(canvas, plot);
    const cr_parts scenarios = cr_rows_split(rows, cr_key_columns(canvas->arena, "scenario name", CR_BY_LABELS));
    const bool are_scenarios = scenarios.count == cr_rows_split(rows, "scenario").count;
    const size_t count =
        cr_canvas_limit(canvas, scenarios.count, MOST_SCENARIOS, are_scenarios ? "scenarios" : "panels");
    box_set *sets = cr_alloc(canvas->arena, count, sizeof *sets);
    size_t most_boxes = 1;
    size_t left_out = 0;
    size_t total = 0;

    canvas->title = plot->quantity == NULL ? "Estimates against the truth"
                                           : cr_format(canvas->arena, "%s: estimates against the truth",
                                                       cr_quantity_title(canvas, plot->quantity));
    canvas->description =
        "A box holds the middle half of the replicates' estimates, with a bar at their median and, where "
        "there is room, a marker at their mean. The black line is the mean of the true values.";
    if (sets == NULL) {
        return;
    }
    for (size_t s = 0; s < count; s++) {
        sets[s] = boxes_of(canvas, scenarios.rows[s]);
        most_boxes = sets[s].count > most_boxes ? sets[s].count : most_boxes;
        for (size_t i = 0; i < sets[s].count; i++) {
            left_out += sets[s].at[i].left_out;
            total += sets[s].at[i].left_out + sets[s].at[i].sample.count;
        }
    }
    const size_t wanted = count == 1 ? 1 : count == 2 || count == 4 ? 2 : 3;
    const size_t in_a_row = count <= 6 ? 2 * MOST_BOXES / 3 : MOST_BOXES; /* Few panels can afford wider boxes. */
    const size_t room = count > 8 && most_boxes > MOST_BOXES / 2 ? 2 : in_a_row / most_boxes;
    cr_canvas_set_columns(canvas, wanted < room ? wanted : room);
    for (size_t s = 0; s < count; s++) {
        const cr_scale scale = cr_meaning_of(canvas->result, cr_rows_text(scenarios.rows[s], "name", 0)).scale;
        const bool shared = scale == CR_PROBABILITY && are_scenarios; /* Others may differ too much. */
        const cr_axis values = value_axis(canvas->arena, shared ? sets : &sets[s], shared ? count : 1, scale);
        draw_scenario(canvas, panel_title(canvas, scenarios.rows[s], plot->quantity == NULL), &sets[s], values,
                      count == 1   ? 260
                      : count <= 6 ? 170
                                   : 120);
    }
    if (left_out > 0) {
        cr_canvas_note(
            canvas, "%zu of %zu estimates are left out: they were undefined, or their fit failed or lay on a boundary.",
            left_out, total);
    }
}

const cr_plot cr_plot_boxes[CR_BOX_PLOT_COUNT] = {
    {"boxes-N", "N", offered, draw}, {"boxes-phi", "phi", offered, draw},
    {"boxes-p", "p", offered, draw}, {"boxes-N_super", "N_super", offered, draw},
    {"boxes-B", "B", offered, draw}, {"boxes-pent", "pent", offered, draw},
    {"boxes-c", "c", offered, draw}, {"boxes-psi", "psi", offered, draw},
    {"boxes-r", "r", offered, draw}, {"boxes-other", NULL, offered, draw},
};
