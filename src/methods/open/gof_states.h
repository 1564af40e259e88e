/* The tests of fit for histories with two states or more. */
#ifndef CR_METHODS_OPEN_GOF_STATES_H
#define CR_METHODS_OPEN_GOF_STATES_H

#include "fit/job.h"

caprecap_status cr_test_states(cr_job *job);

#endif
