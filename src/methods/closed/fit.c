#include "methods/closed/fit.h"

#include <math.h>

#include "methods/closed/one_class.h"
#include "numeric/root.h"

const cr_option cr_profile_ci_option = {
    .name = "ci",
    .type = CR_OPTION_CHOICE,
    .value = "profile|lognormal|wald",
    .fallback = "profile",
    .help = "kind of confidence limits for N; only profile ones can show that it has no upper limit",
};

/* Why the data, before any search, can be seen to give no estimate; NULL if they may give one. A probability of first
 * capture that is known to be above 0 always does, and an occasion on which it is 0 does not count. */
static const char *plain_obstacle(const cr_closed_model *model)
{
    const cr_closed_tally *tally = model->tally;
    double occasions = 0;
    double seen = 0;
    double X = 0;

    if (model->fixed_log_unseen < 0) {
        return NULL;
    }
    if (!model->form.behaviour || model->form.time || model->form.two_classes) {
        return tally->R > 0 ? NULL
                            : "no marked animal was recaptured, so N has no finite estimate; if the animals were taken "
                              "out, use model Mb or 'removal'";
    }
    for (size_t j = 0; j < model->occasions; j++) {
        if (model->cells[CR_FIRST][j].pool != CR_NONE) {
            occasions++;
            X += seen;
            seen += tally->n[j] - tally->m[j];
        }
    }
    return cr_is_depleted(occasions, model->D, X)
               ? NULL
               : "the catches of new animals do not fall over the occasions, so this model has no finite estimate of "
                 "N; add occasions or, with recaptures, use a model without a response to capture";
}

double cr_closed_profile(const cr_closed_fit *fit, double f, bool thorough)
{
    return fit->search == NULL ? cr_one_class_profile(fit->model, f, NULL)
                               : cr_mixture_profile(fit->search, f, thorough);
}

/* Whether the peak is only a point on a ridge that runs on for ever. Where over 99% of the animals would be unseen, a
 * hump of 10% in the likelihood counts as such a ridge too, since it could as well be anywhere along it. */
static bool has_run_away(const cr_closed_fit *fit)
{
    const cr_closed_model *model = fit->model;
    const double far = 100 * (model->D + fit->f) - model->D;
    const double least_hump = fit->f > 100 * model->D ? 0.1 : 0;

    if (fit->search != NULL && !(fit->f < cr_closed_farthest(model))) {
        return true;
    }
    return !(cr_closed_profile(fit, far, true) < fit->loglik - fmax(least_hump, cr_closed_resolution(model, far)));
}

cr_closed_fit cr_closed_maximise(const cr_closed_model *model, cr_mixture_search *search)
{
    cr_closed_fit fit = {model, NULL, NAN, NAN, plain_obstacle(model)};

    if (fit.obstacle != NULL) {
        return fit;
    }
    fit.f = cr_one_class_peak(model);
    fit.loglik = cr_one_class_profile(model, fit.f, NULL);
    if (search != NULL) {
        const double f = cr_mixture_peak(search, fit.f);
        const double loglik = cr_mixture_profile(search, f, false);
        if (loglik >= fit.loglik + cr_closed_resolution(model, fmax(f, fit.f))) {
            fit = (cr_closed_fit){model, search, f, loglik, NULL};
        }
    }
    if (has_run_away(&fit)) {
        fit.obstacle = "the likelihood does not fall however large N is, so this model has no finite estimate of N; "
                       "use a simpler model, or add occasions";
    }
    return fit;
}

/* The profile is followed over ln(1 + f), on which it is near to a parabola and N = D is an ordinary point. */
typedef struct descent {
    const cr_closed_fit *fit;
    double drop;
    bool thorough;
} descent;

/* Positive within the limits. The root of the fall is nearly straight in the place, so few steps find its zero. */
static double margin(void *context, double place)
{
    const descent *way = context;
    const double fall = way->fit->loglik - cr_closed_profile(way->fit, expm1(place), way->thorough);

    return sqrt(way->drop) - sqrt(fmax(fall, 0));
}

/* The first place between the peak and `end`, whose margin is negative, at which the margin is 0. */
static double find_crossing(descent *way, double end, double end_margin)
{
    const double peak = log1p(way->fit->f);
    double inside = peak;
    double inside_margin = sqrt(way->drop);
    double outside = end;
    double outside_margin = end_margin;

    for (int doubling = 0; ldexp(0.5, doubling) < fabs(end - peak); doubling++) {
        const double place = peak + copysign(ldexp(0.5, doubling), end - peak);
        const double place_margin = margin(way, place);
        if (place_margin < 0) {
            outside = place;
            outside_margin = place_margin;
            break;
        }
        inside = place;
        inside_margin = place_margin;
    }
    for (int attempt = 0; attempt < 4 && inside_margin > 1e-5; attempt++) {
        way->thorough = false;
        inside = cr_find_root_from(margin, way, inside, inside_margin, outside, outside_margin,
                                   way->fit->search == NULL ? 1e-13 : 1e-9);
        way->thorough = true; /* A fresh search may show that another peak is higher there. */
        inside_margin = way->fit->search == NULL ? 0 : margin(way, inside);
    }
    return inside;
}

void cr_closed_limits(const cr_closed_fit *fit, double drop, cr_estimate *N)
{
    const double D = fit->model->D;
    const double far = log1p(fmax(1e9 * D, 1e4 * fit->f));
    descent way = {fit, drop, true};

    const double at_D = margin(&way, 0);
    N->lower = at_D >= 0 ? D : D + expm1(find_crossing(&way, 0, at_D));
    const double at_far = margin(&way, far);
    N->upper = at_far >= 0 ? INFINITY : D + expm1(find_crossing(&way, far, at_far));
}
