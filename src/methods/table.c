/* The table of methods. */
#include <string.h>

#include "core/words.h"
#include "methods/method.h"

/* Weak, so that a method is offered as soon as its file is linked. */
extern const cr_method cr_method_petersen __attribute__((weak));
extern const cr_method cr_method_chapman __attribute__((weak));
extern const cr_method cr_method_bailey __attribute__((weak));
extern const cr_method cr_method_bailey_inverse __attribute__((weak));
extern const cr_method cr_method_schnabel __attribute__((weak));
extern const cr_method cr_method_schumacher_eschmeyer __attribute__((weak));
extern const cr_method cr_method_removal __attribute__((weak));
extern const cr_method cr_method_closed __attribute__((weak));
extern const cr_method cr_method_huggins __attribute__((weak));
extern const cr_method cr_method_chao __attribute__((weak));
extern const cr_method cr_method_burnham_overton __attribute__((weak));
extern const cr_method cr_method_closure __attribute__((weak));
extern const cr_method cr_method_bayes_binomial __attribute__((weak));
extern const cr_method cr_method_bayes_closed __attribute__((weak));
extern const cr_method cr_method_bayes_darroch __attribute__((weak));
extern const cr_method cr_method_bayes_open __attribute__((weak));
extern const cr_method cr_method_jackson_negative __attribute__((weak));
extern const cr_method cr_method_jackson_positive __attribute__((weak));
extern const cr_method cr_method_triple_catch __attribute__((weak));
extern const cr_method cr_method_fisher_ford __attribute__((weak));
extern const cr_method cr_method_jolly_seber __attribute__((weak));
extern const cr_method cr_method_cjs __attribute__((weak));
extern const cr_method cr_method_popan __attribute__((weak));
extern const cr_method cr_method_gof_open __attribute__((weak));
extern const cr_method cr_method_batch __attribute__((weak));
extern const cr_method cr_method_batch_pseudo __attribute__((weak));
extern const cr_method cr_method_batch_popan __attribute__((weak));

static const cr_method *const methods[] = {
    &cr_method_petersen,
    &cr_method_chapman,
    &cr_method_bailey,
    &cr_method_bailey_inverse,
    &cr_method_schnabel,
    &cr_method_schumacher_eschmeyer,
    &cr_method_removal,
    &cr_method_closed,
    &cr_method_huggins,
    &cr_method_chao,
    &cr_method_burnham_overton,
    &cr_method_closure,
    &cr_method_bayes_binomial,
    &cr_method_bayes_closed,
    &cr_method_bayes_darroch,
    &cr_method_bayes_open,
    &cr_method_jackson_negative,
    &cr_method_jackson_positive,
    &cr_method_triple_catch,
    &cr_method_fisher_ford,
    &cr_method_jolly_seber,
    &cr_method_cjs,
    &cr_method_popan,
    &cr_method_gof_open,
    &cr_method_batch,
    &cr_method_batch_pseudo,
    &cr_method_batch_popan,
};

const cr_method *cr_method_at(size_t index)
{
    for (size_t i = 0; i < CR_COUNT(methods); i++) {
        if (methods[i] != NULL && index-- == 0) {
            return methods[i];
        }
    }
    return NULL;
}

caprecap_status cr_method_find(const char *name, const cr_method **method, caprecap_error **error)
{
    cr_nearest nearest = {.word = name};

    for (size_t i = 0; (*method = cr_method_at(i)) != NULL; i++) {
        if (strcmp((*method)->name, name) == 0) {
            return CAPRECAP_OK;
        }
    }
    for (size_t i = 0; cr_method_at(i) != NULL; i++) {
        cr_nearest_offer(&nearest, cr_method_at(i)->name);
    }
    return cr_fail(error, CAPRECAP_ERROR_USAGE, "there is no method '%.60s'; %s'caprecap methods' lists them", name,
                   cr_nearest_hint(&nearest).text);
}
