/* The bias of each method, and the coverage of its intervals, on data from its own model. doc/coverage.md shows the
 * tables, and explains each claim that is less than sound. */
#include <string.h>

#include "core/words.h"
#include "methods/method.h"
#include "statistical/judge.h"
#include "support/support.h"

#define CLOSED "--population closed --occasion-count 5 "
#define TWO "--population closed --occasion-count 2 "
#define THREE "--population stable --occasion-count 3 --phi 0.8 "
#define OPEN "--population open --occasion-count 7 --phi 0.8 "

static const setting two = {"two", TWO "--size 1000 --p 0.2", NULL};
static const setting two_sparse = {"two, sparse", TWO "--size 500 --p 0.1", NULL};
static const setting sighted = {"sighted", NULL, sample_with_replacement};
static const setting inverse = {"inverse", NULL, sample_inversely};
static const setting closed = {"closed", CLOSED "--size 500 --p 0.2", NULL};
static const setting closed_sparse = {"closed, sparse", CLOSED "--size 100 --p 0.1", NULL};
static const setting by_time = {"time", CLOSED "--size 500 --p 0.1,0.3,0.2,0.15,0.25", NULL};
static const setting shy = {"trap-shy", CLOSED "--size 500 --p 0.3 --c 0.15", NULL};
static const setting shy_sparse = {"trap-shy, sparse", CLOSED "--size 100 --p 0.2 --c 0.1", NULL};
static const setting unequal = {"unequal", CLOSED "--occasion-count 8 --size 500 --p 0.2 --heterogeneity 0.8", NULL};
static const setting classes = {"classes", NULL, sample_two_classes};
static const setting by_mass = {"mass", NULL, sample_by_mass};
static const setting prior = {"prior", NULL, sample_from_prior};
static const setting three = {"three", THREE "--size 2000 --p 0.3", NULL};
static const setting three_sparse = {"three, sparse", THREE "--size 500 --p 0.15", NULL};
static const setting leaving = {"leaving", "--occasion-count 3 --phi 0.8 --size 100 --p 0.5 --pent 1,0,0", NULL};
static const setting ample = {"open", OPEN "--size 1000 --p 0.5", NULL};
static const setting expected = {"open, expected", OPEN "--size 1000 --p 0.5 --against expected", NULL};
static const setting middling = {"open, middling", OPEN "--size 400 --p 0.3", NULL};
static const setting sparse = {"open, sparse", OPEN "--size 200 --p 0.2", NULL};
static const setting thorough = {"thorough", OPEN "--size 200 --phi 0.5 --p 0.8", NULL};
static const setting shedding = {"shedding", OPEN "--size 1000 --p 0.5 --retention 0.9", NULL};
static const setting trial = {"trial, with its SE", NULL, sample_with_trial};
static const setting trusted_trial = {"trial, taken as exact", NULL, sample_trusting_trial};

#define MARKED "--occasion-count 6 --model "
#define SITES MARKED "multistate --states A,B --phi A=0.8,B=0.6 --psi A:B=0.3,B:A=0.2 "
#define BREEDERS                                                                                                       \
    "--structure 'states N B dead; initial; start -> N pi, B rest; survival; N -> N phi, dead rest; "                  \
    "B -> B phi, dead rest; transition; N -> B psi, N rest; B -> N psi, B rest; event; N -> seenN p, 0 rest; "         \
    "B -> seenB p, 0 rest; dead -> 0; event; seenN -> 1 delta, 3 rest; seenB -> 2 delta, 3 rest; psi ~ state' "

static const setting sites = {"sites", SITES "--released 100 --p 0.5", NULL};
static const setting sites_sparse = {"sites, sparse", SITES "--released 15 --p 0.3", NULL};
static const setting breeders = {
    "breeders", MARKED "multievent " BREEDERS "--released 200 --pi 0.6 --phi 0.8 --psi N=0.3,B=0.2 --p 0.5 --delta 0.7",
    NULL};
static const setting mixed = {
    "mixed", "--occasion-count 8 --model cjs --classes 2 --released 300 --phi 0.85 --p low=0.2,high=0.7 --pi 0.5",
    NULL};
static const setting tags = {"tags", MARKED "double-tag --released 100 --phi 0.8 --p 0.5 --retention 0.85", NULL};
static const setting rings = {"rings", MARKED "recovery --released 1000 --phi 0.6 --r 0.15", NULL};
static const setting rings_sparse = {"rings, sparse", MARKED "recovery --released 100 --phi 0.6 --r 0.1", NULL};
static const setting both = {"rings and traps",
                             MARKED "live-dead --released 300 --phi 0.7 --p 0.5 --r 0.3 --fidelity 0.8", NULL};
static const setting radios = {"radios", MARKED "known-fate --released 100,0 --phi 0.9 --loss 0.05", NULL};
static const setting nests = {
    "nests", "--model nest --occasion-count 30 --released 5 --phi 0.96 --visit-interval 4 --nest-days 20", NULL};

#define SOUND 0, 0.95

static const claim closed_claims[] = {
    {"petersen", &two, "N", 0, 0.02, 0.95},
    {"petersen", &two_sparse, "N", 0, 0.2, 0.98},
    {"chapman", &two, "N", 0, SOUND},
    {"chapman", &two_sparse, "N", 0, 0, 0.98},
    {"bailey", &sighted, "N", 0, SOUND},
    {"bailey-inverse", &inverse, "N", 0, SOUND},
    {"schnabel", &by_time, "N", 0, 0, 0.998},
    {"schnabel", &closed_sparse, "N", 0, 0.1, 0.99},
    {"schumacher-eschmeyer", &by_time, "N", 0, 0, 0.93},
    {"schumacher-eschmeyer", &closed_sparse, "N", 0, 0.1, 0.95},
    {"removal", &shy, "N", 0, SOUND},
    {"removal", &shy_sparse, "N", 0, 0.08, 0.95},
    {"removal --estimator carle-strub", &shy, "N", 0, SOUND},
    {"removal --estimator carle-strub", &shy_sparse, "N", 0, -0.04, 0.95},
    {"closed", &closed, "N", 0, SOUND},
    {"closed", &closed_sparse, "N", 0, 0.08, 0.95},
    {"closed --model Mt", &by_time, "N", 0, SOUND},
    {"closed --model Mb", &shy, "N", 0, SOUND},
    {"closed --model Mtb", &shy, "N", 0, 0, 0.94},
    {"closed --model Mh", &classes, "N", 0, SOUND},
    {"closed --model Mh", &unequal, "N", 0, -0.06, 0.71},
    {"closed --model Mth", &classes, "N", 0, SOUND},
    {"closed --model Mbh", &classes, "N", 0, SOUND},
    {"huggins", &closed, "N", 0, SOUND},
    {"huggins", &closed_sparse, "N", 0, 0.11, 0.95},
    {"huggins --p ~b", &shy, "N", 0, SOUND},
    {"huggins --p ~mass", &by_mass, "N", 0, SOUND},
    {"chao", &closed, "N", 0, SOUND},
    {"chao", &closed_sparse, "N", 0, SOUND},
    {"chao", &unequal, "N", 0, -0.07, 0.57},
    {"burnham-overton", &closed, "N", 0, 0.25, 0.02},
    {"burnham-overton", &unequal, "N", 0, 0.08, 0.44},
    {"bayes-binomial --max-n 400", &prior, "N", 0, 0, 0.96},
    {"bayes-closed", &closed, "N", 0, SOUND},
    {"bayes-closed", &closed_sparse, "N", 0, 0.28, 0.95},
    {"bayes-closed", &closed_sparse, "N_median", 0, 0.16, 0.95},
    {"bayes-closed --prior reciprocal", &closed_sparse, "N_median", 0, 0.04, 0.95},
    {"bayes-darroch", &by_time, "N", 0, SOUND},
    {"bayes-darroch --max-n 2000", &closed_sparse, "N", 0, 0.5, 0.92},
    {0},
};

static const claim open_claims[] = {
    {"bayes-open", &leaving, "N", 0, 0.05, 0.975},
    {"bayes-open", &leaving, "N_median", 0, 0, 0.975},
    {"jackson-negative", &three, "N", 3, 0, 0.975},
    {"jackson-negative", &three, "phi", 1, SOUND},
    {"jackson-negative", &three_sparse, "N", 3, 0.6, 0.975},
    {"jackson-negative", &three_sparse, "N_adjusted", 3, -0.05, 0.9},
    {"jackson-positive", &three, "N", 1, 0, 0.98},
    {"jackson-positive", &three_sparse, "N", 1, 0.4, 0.97},
    {"jackson-positive", &three_sparse, "N_adjusted", 1, -0.05, 0.92},
    {"triple-catch", &three, "N", 2, 0, 0.98},
    {"triple-catch", &three, "phi", 1, SOUND},
    {"triple-catch", &three_sparse, "N", 2, 0.25, 0.98},
    {"triple-catch", &three_sparse, "N_adjusted", 2, -0.05, 0.95},
    {"fisher-ford", &ample, "N", 3, 0, 0.99},
    {"fisher-ford", &ample, "phi", 3, 0, 0.92},
    {"fisher-ford", &sparse, "N", 3, 0.17, 0.95},
    {"fisher-ford", &sparse, "phi", 3, SOUND},
    {"jolly-seber", &ample, "N", 3, SOUND},
    {"jolly-seber", &ample, "phi", 3, SOUND},
    {"jolly-seber", &sparse, "N", 3, -0.15, 0.92},
    {"jolly-seber", &sparse, "phi", 3, SOUND},
    {"cjs", &ample, "phi", 3, SOUND},
    {"cjs", &sparse, "phi", 3, SOUND},
    {"cjs --phi ~time --p ~time", &ample, "phi", 3, SOUND},
    {"popan", &expected, "N", 3, SOUND},
    {"popan", &ample, "N", 3, 0, 0.82},
    {"popan", &ample, "N_super", 0, SOUND},
    {"popan", &ample, "phi", 3, SOUND},
    {"popan", &sparse, "N", 3, 0.03, 0.91},
    {"popan", &sparse, "phi", 3, SOUND},
    {"batch", &ample, "N", 3, SOUND},
    {"batch", &ample, "phi", 3, SOUND},
    {"batch", &sparse, "N", 3, 0.07, 0.95},
    {"batch", &sparse, "phi", 3, SOUND},
    {"batch", &thorough, "phi", 3, 0, 0.93},
    {"batch-pseudo", &ample, "N", 3, SOUND},
    {"batch-pseudo", &ample, "phi", 3, SOUND},
    {"batch-pseudo", &sparse, "N", 3, 0.05, 0.95},
    {"batch-pseudo", &sparse, "phi", 3, SOUND},
    {"batch-popan", &expected, "N", 3, SOUND},
    {"batch-popan", &ample, "N", 3, 0, 0.87},
    {"batch-popan", &ample, "N_super", 0, SOUND},
    {"batch-popan", &ample, "phi", 3, SOUND},
    {"batch-popan", &sparse, "N", 3, 0.05, 0.9},
    {"batch-popan", &sparse, "phi", 3, SOUND},
    {"batch-popan", &thorough, "phi", 3, -0.04, 0.73},
    {0},
};

static const claim marked_claims[] = {
    {"multistate --phi ~state", &sites, "phi[2,state A]", 0, SOUND},
    {"multistate --phi ~state", &sites, "phi[2,state B]", 0, SOUND},
    {"multistate --phi ~state", &sites, "p[2,state A]", 0, SOUND},
    {"multistate --phi ~state", &sites, "psi[2,state A,to B]", 0, SOUND},
    {"multistate --phi ~state", &sites_sparse, "phi[2,state B]", 0, SOUND},
    {"multistate --phi ~state", &sites_sparse, "psi[2,state A,to B]", 0, SOUND},
    {"multievent", &breeders, "phi", 2, SOUND},
    {"multievent", &breeders, "psi[2,state N,to B]", 0, SOUND},
    {"multievent", &breeders, "pi", 2, SOUND},
    {"multievent", &breeders, "delta", 2, SOUND},
    {"cjs --classes 2 --p ~class", &mixed, "phi", 2, SOUND},
    {"cjs --classes 2 --p ~class", &mixed, "p[2,class low]", 0, SOUND},
    {"cjs --classes 2 --p ~class", &mixed, "pi", 0, SOUND},
    {"double-tag", &tags, "phi", 2, SOUND},
    {"double-tag", &tags, "retention", 2, SOUND},
    {"recovery", &rings, "phi", 2, SOUND},
    {"recovery", &rings, "r", 2, SOUND},
    {"recovery", &rings, "recovery", 2, SOUND},
    {"recovery --recovery ~time", &rings, "phi", 2, SOUND},
    {"recovery", &rings_sparse, "phi", 2, SOUND},
    {"live-dead", &both, "phi", 2, SOUND},
    {"live-dead", &both, "r", 2, SOUND},
    {"live-dead", &both, "fidelity", 2, SOUND},
    {"known-fate", &radios, "phi", 2, SOUND},
    {"known-fate", &radios, "survival", 6, SOUND},
    {"nest", &nests, "phi", 2, SOUND},
    {"nest", &nests, "survival", 20, SOUND},
    {0},
};

#define BOOTSTRAP " --ci bootstrap --resamples 200"
#define POSTERIOR " --ci posterior --chains 2 --iterations 500"

static const claim interval_claims[] = {
    {"cjs --ci profile", &middling, "phi", 3, SOUND},
    {"cjs" BOOTSTRAP, &middling, "phi", 3, SOUND},
    {"cjs" BOOTSTRAP, &middling, "p", 3, SOUND},
    {"cjs" POSTERIOR, &middling, "phi", 3, SOUND},
    {"cjs" POSTERIOR, &middling, "p", 3, SOUND},
    {"popan" BOOTSTRAP, &middling, "N_super", 0, SOUND},
    {"popan" POSTERIOR, &middling, "N_super", 0, SOUND},
    {"batch --ci profile", &middling, "phi", 3, SOUND},
    {"batch" BOOTSTRAP, &middling, "phi", 3, SOUND},
    {"batch" BOOTSTRAP, &middling, "p", 3, SOUND},
    {"batch" BOOTSTRAP, &middling, "N", 3, SOUND},
    {"batch" POSTERIOR, &middling, "phi", 3, SOUND},
    {"batch" POSTERIOR, &middling, "p", 3, SOUND},
    {"batch" POSTERIOR, &middling, "N", 3, SOUND},
    {"batch-popan" POSTERIOR, &thorough, "phi", 3, -0.04, 0.95},
    {0},
};

static const claim retention_claims[] = {
    {"batch", &shedding, "phi", 3, -0.1, 0.1},
    {"batch", &shedding, "N", 3, 0, 0.97},
    {"batch --retention 0.9", &shedding, "phi", 3, SOUND},
    {"batch --retention 0.9", &shedding, "N", 3, 0, 0.97},
    {"batch-pseudo --retention 0.9", &shedding, "phi", 3, SOUND},
    {"batch", &trusted_trial, "phi", 3, 0, 0.9},
    {"batch", &trial, "phi", 3, SOUND},
    {0},
};

static void closed_methods_are_as_claimed(void **state)
{
    (void)state;
    judge(closed_claims, 1000);
}

static void open_methods_are_as_claimed(void **state)
{
    (void)state;
    judge(open_claims, 1000);
}

static void models_of_marked_animals_are_as_claimed(void **state)
{
    (void)state;
    judge(marked_claims, 1000);
}

static void other_intervals_cover_as_stated(void **state)
{
    (void)state;
    judge(interval_claims, 400);
}

static void retention_removes_the_bias_of_mark_loss(void **state)
{
    (void)state;
    judge(retention_claims, 1000);
}

static bool is_among(const claim *claims, const char *method)
{
    const size_t length = strlen(method);

    while (claims->fit != NULL && (strcspn(claims->fit, " ") != length || strncmp(claims->fit, method, length) != 0)) {
        claims++;
    }
    return claims->fit != NULL;
}

static void every_estimator_has_a_claim(void **state)
{
    const cr_method *method = NULL;

    (void)state;
    for (size_t i = 0; (method = cr_method_at(i)) != NULL; i++) {
        if (!cr_same(method->estimates, "tests") &&
            !is_among(method->open ? open_claims : closed_claims, method->name) &&
            !is_among(marked_claims, method->name)) {
            fail_msg("'%s' has no claim of bias and coverage", method->name);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_estimator_has_a_claim),     cmocka_unit_test(closed_methods_are_as_claimed),
        cmocka_unit_test(open_methods_are_as_claimed),     cmocka_unit_test(models_of_marked_animals_are_as_claimed),
        cmocka_unit_test(other_intervals_cover_as_stated), cmocka_unit_test(retention_removes_the_bias_of_mark_loss),
    };
    return RUN_TESTS(tests);
}
