/* Probabilities at given values of the covariates. */
#ifndef CR_ENGINE_PREDICT_H
#define CR_ENGINE_PREDICT_H

#include "engine/model.h"

/* Adds the rows of the table "predictions", which the option "at" asks for or else are at each level of a factor, and
 * of the table "effects", which follows each numeric covariate over its range. */
caprecap_status cr_add_predictions(cr_model *model);

#endif
