/* Survival with the loss of tags (Laake, Johnson, Diefenbach and Ternent 2014, Journal of Agricultural, Biological, and
 * Environmental Statistics 19). Each of two tags stays on with `retention`, whatever the other does. An animal without
 * either is never known again, and so joins the dead. A state is the tags that an animal has. */
#include "data/coding.h"
#include "engine/chain/chain.h"
#include "engine/rows.h"
#include "methods/open/layout.h"

enum { PHI, P, RETENTION };
enum { LEFT, RIGHT };

static const cr_option option_p = {
    .name = "p",
    .value = "FORMULA",
    .fallback = "~1",
    .help = "what the capture probability depends on, as for --phi; ~state tells one tag from two",
};

static const cr_option option_retention = {
    .name = "retention",
    .value = "FORMULA",
    .fallback = "~1",
    .help = "what the chance that a tag stays on depends on, as for --phi; ~state tells the left from the right",
};

enum { VARIES = CR_BY_COHORT | CR_BY_ANIMAL };

#define TAGGED_ANIMALS                                                                                                 \
    [PHI] = {CR_SURVIVAL, .varies = VARIES, .usual = cr_by_time}, [P] = {.name = "p",                                  \
                                                                         .formula = &option_p,                         \
                                                                         .link = &cr_logit_link,                       \
                                                                         .first = 1,                                   \
                                                                         .varies = VARIES | CR_BY_STATE,               \
                                                                         .usual = cr_by_time}
#define TAG_RETENTION                                                                                                  \
    .name = "retention", .words = "retention of a tag", .formula = &option_retention, .link = &cr_logit_link,          \
    .timing = CR_PER_TIME, .usual = (const char *const[]){"~Age", NULL}, .start = 2

static const cr_parameter_spec with_sides[] = {
    TAGGED_ANIMALS,
    [RETENTION] = {TAG_RETENTION, .varies = VARIES | CR_BY_STATE, .states = {2, (const char *const[]){"L", "R"}}},
    {0},
};

static const cr_parameter_spec without_sides[] = {
    TAGGED_ANIMALS,
    [RETENTION] = {TAG_RETENTION, .varies = VARIES},
    {0},
};

static caprecap_status start_model(cr_model *model, cr_job *job)
{
    return cr_model_start(model, job, cr_has_tag_sides(job->data) ? with_sides : without_sides);
}

/* Without sides, the loss of either tag leads to the one state of a single tag. */
static void step(cr_step *t, size_t states)
{
    const size_t right = states > CR_RIGHT_TAG ? RIGHT : LEFT;
    const cr_outcome survives = cr_hit(t, PHI, 0);
    const cr_outcome keeps_left = cr_both(t, survives, cr_hit(t, RETENTION, LEFT));
    const cr_outcome loses_left = cr_both(t, survives, cr_miss(t, RETENTION, LEFT));

    cr_move(t, CR_BOTH_TAGS, CR_BOTH_TAGS, keeps_left, cr_hit(t, RETENTION, right));
    cr_move(t, CR_BOTH_TAGS, CR_LEFT_TAG, keeps_left, cr_miss(t, RETENTION, right));
    cr_move(t, CR_BOTH_TAGS, CR_LEFT_TAG + right, loses_left, cr_hit(t, RETENTION, right));
    cr_move(t, CR_BOTH_TAGS, CR_DEAD, loses_left, cr_miss(t, RETENTION, right));
    for (size_t side = LEFT; side <= right; side++) {
        cr_move(t, CR_LEFT_TAG + side, CR_LEFT_TAG + side, survives, cr_hit(t, RETENTION, side));
        cr_move(t, CR_LEFT_TAG + side, CR_DEAD, survives, cr_miss(t, RETENTION, side));
    }
    for (size_t tags = 0; tags < states; tags++) {
        cr_move(t, tags, CR_DEAD, cr_miss(t, PHI, 0), CR_SURE);
        cr_emit(t, tags, tags, cr_hit(t, P, tags), CR_SURE);
        cr_emit(t, tags, CR_NOT_SEEN, cr_miss(t, P, tags), CR_SURE);
    }
}

static void start(cr_step *t, size_t states)
{
    for (size_t tags = 0; tags < states; tags++) {
        cr_emit(t, tags, tags, CR_SURE, CR_SURE);
    }
}

static caprecap_status build(cr_model *model, cr_job *job)
{
    static const char *const labels[][4] = {{"2", "1", "dead or untagged"}, {"2", "L", "R", "dead or untagged"}};
    const cr_chain chain = {"recaptures and tags of double-tagged animals", job->data->event_count, step, start,
                            .labels = labels[cr_has_tag_sides(job->data)]};
    cr_releases releases = {0};

    caprecap_status status = cr_count_releases(model, &releases);
    if (status == CAPRECAP_OK) {
        status = cr_chain_build(model, &chain);
    }
    model->is_multimodal = false;
    for (size_t parameter = PHI; parameter <= RETENTION && status == CAPRECAP_OK; parameter++) {
        cr_add_parameter_rows(model, parameter, releases.marked);
    }
    return status;
}

static caprecap_status check(const caprecap_dataset *data, caprecap_error **error)
{
    for (size_t i = 0; i < data->history_count; i++) {
        if (cr_events(data, &data->histories[i])[0] == CR_BOTH_TAGS) {
            return CAPRECAP_OK;
        }
    }
    return cr_fail(
        error, CR_UNSUITABLE_DATA,
        "no animal has two tags, so the data cannot tell the loss of a tag from death; write 2 for a capture "
        "with both, or use 'cjs'");
}

const cr_method cr_method_double_tag = {
    .name = "double-tag",
    .summary = "Survival and the loss of tags, from animals with two, with formulas",
    .assumptions = "Tagged animals are independent, and those that the formulas treat alike have the same chances of "
                   "surviving, keeping a tag and being caught. The two tags are lost independently: if they tend to go "
                   "together, survival comes out too low. Lost tags are not replaced, and none is misread. An animal "
                   "that leaves for good counts as dead.",
    .reference = "Laake, Johnson, Diefenbach and Ternent (2014), Journal of Agricultural, Biological, and "
                 "Environmental Statistics 19: 522-538",
    .estimates = "phi, p, retention",
    .open = true,
    .needs = CR_DATA_HISTORIES,
    .coding = CR_TAGS,
    .least_occasions = 2,
    .takes_dots = true,
    .parameters = with_sides,
    .start = start_model,
    .options = (const cr_option *const[]){&cr_option_age_bins, CR_MODEL_OPTIONS, &cr_option_state_table, NULL},
    .check = check,
    .build = build,
};
