/* The table of methods. */
#include <string.h>

#include "core/words.h"
#include "methods/method.h"

extern const cr_method cr_method_petersen;
extern const cr_method cr_method_chapman;
extern const cr_method cr_method_bailey;
extern const cr_method cr_method_bailey_inverse;
extern const cr_method cr_method_schnabel;
extern const cr_method cr_method_schumacher_eschmeyer;
extern const cr_method cr_method_removal;
extern const cr_method cr_method_closed;
extern const cr_method cr_method_huggins;
extern const cr_method cr_method_chao;
extern const cr_method cr_method_burnham_overton;
extern const cr_method cr_method_closure;
extern const cr_method cr_method_bayes_binomial;
extern const cr_method cr_method_bayes_closed;
extern const cr_method cr_method_bayes_darroch;
extern const cr_method cr_method_bayes_open;
extern const cr_method cr_method_jackson_negative;
extern const cr_method cr_method_jackson_positive;
extern const cr_method cr_method_triple_catch;
extern const cr_method cr_method_fisher_ford;
extern const cr_method cr_method_jolly_seber;
extern const cr_method cr_method_cjs;
extern const cr_method cr_method_popan;
extern const cr_method cr_method_gof_open;
extern const cr_method cr_method_batch;
extern const cr_method cr_method_batch_pseudo;
extern const cr_method cr_method_batch_popan;
extern const cr_method cr_method_multistate;
extern const cr_method cr_method_multievent;
extern const cr_method cr_method_recovery;
extern const cr_method cr_method_live_dead;
extern const cr_method cr_method_known_fate;
extern const cr_method cr_method_nest;
extern const cr_method cr_method_double_tag;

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
    &cr_method_multistate,
    &cr_method_multievent,
    &cr_method_recovery,
    &cr_method_live_dead,
    &cr_method_known_fate,
    &cr_method_nest,
    &cr_method_double_tag,
};

const cr_method *cr_method_at(size_t index)
{
    return index < CR_COUNT(methods) ? methods[index] : NULL;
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
    return cr_fail(error, CR_UNKNOWN_NAME, "there is no method '%.60s'; %s'caprecap methods' lists them", name,
                   cr_nearest_hint(&nearest).text);
}
