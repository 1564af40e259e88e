/* Distribution functions and quantiles. Each gives NaN outside its domain, and none can reach GSL's error handler. */
#ifndef CR_NUMERIC_DISTRIBUTION_H
#define CR_NUMERIC_DISTRIBUTION_H

#include "core/sample.h"

double cr_normal_cdf(double x);
double cr_normal_quantile(double P);
double cr_student_quantile(double P, double df);

/* The upper tail; NaN for df = 0. */
double cr_chi_square_tail(double x, double df);

/* With unit scale; 0 for shape = 0. */
double cr_gamma_quantile(double P, double shape);

double cr_beta_cdf(double x, double a, double b);
double cr_beta_quantile(double P, double a, double b);

#endif
