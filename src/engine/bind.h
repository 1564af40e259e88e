/* A model's likelihood, for a caller's own optimiser or sampler. */
#ifndef CR_ENGINE_BIND_H
#define CR_ENGINE_BIND_H

#include "engine/model.h"
#include "numeric/optimise.h"

/* The log-likelihood over the coefficients as they are reported, and where to start, in the job's arena. */
caprecap_status cr_model_bind(const cr_model *model, cr_job *job, cr_objective *objective, const double **start);

#endif
