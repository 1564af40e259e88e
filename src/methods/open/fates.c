/* The chance of never being seen again, and its gradient as expected numbers of animals. */
#include "methods/open/fates.h"

#include "numeric/special.h"

/* Below this, chi is carried as a logarithm. It takes a survival of 1, or all but, over many occasions. */
static const double TINY = 1e-200;

static size_t occasions_of(const cr_state *state)
{
    return ((const cr_open_layout *)state->model->layout)->occasions;
}

void cr_open_workspace_init(cr_open_workspace *work, size_t occasions, cr_arena *arena)
{
    double **const arrays[] = {&work->fates.chi,   &work->fates.seen, &work->fates.tiny_chi,
                               &work->fates.lives, &work->fates.dies, &work->last,
                               &work->unmarked,    &work->released,   &work->slopes};
    double *block = cr_doubles(arena, CR_COUNT(arrays) * occasions);

    for (size_t i = 0; block != NULL && i < CR_COUNT(arrays); i++) {
        *arrays[i] = block + i * occasions;
    }
}

double cr_log_chi(const cr_fates *fates, size_t occasion)
{
    const double chi = fates->chi[occasion];
    return chi > 0.9 ? log1p(-fates->seen[occasion]) : chi > TINY ? log(chi) : fates->tiny_chi[occasion];
}

/* chi_i = 1 - s_i + s_i (1 - p_{i+1}) chi_{i+1} */
void cr_find_fates(const cr_state *state, const cr_indices *indices, size_t from, cr_fates *fates)
{
    const size_t K = occasions_of(state);
    double chi = fates->chi[K - 1] = 1;
    double seen = fates->seen[K - 1] = 0;

    for (size_t i = K - 1; i-- > from;) {
        const cr_chance *s = &state->cells[indices->phi[i]];
        const cr_chance *p = &state->cells[indices->p[i + 1]];
        const double lives = s->chance * p->miss * chi;
        fates->chi[i] = chi = s->miss + lives;
        fates->seen[i] = seen = s->chance * (p->chance + p->miss * seen);
        if (chi > TINY) {
            const double inverse = 1 / chi;
            fates->lives[i] = lives * inverse;
            fates->dies[i] = s->miss * inverse;
        } else {
            const double log_lives = s->log_chance + p->log_miss + cr_log_chi(fates, i + 1);
            const double log_chi = fates->tiny_chi[i] = cr_log_add(s->log_miss, log_lives);
            fates->lives[i] = log_chi == -INFINITY ? 0 : exp(log_lives - log_chi);
            fates->dies[i] = log_chi == -INFINITY ? 0 : exp(s->log_miss - log_chi);
        }
    }
}

void cr_count_unseen(cr_state *state, const cr_indices *indices, size_t from, const cr_fates *fates, const double *last)
{
    const size_t K = occasions_of(state);
    double alive = 0;

    for (size_t i = from; i + 1 < K; i++) {
        cr_chance *s = &state->cells[indices->phi[i]];
        alive += last[i];
        s->misses += alive * fates->dies[i];
        alive *= fates->lives[i];
        s->hits += alive;
        state->cells[indices->p[i + 1]].misses += alive;
    }
}

double cr_share_caught_now(const cr_state *state, const cr_indices *indices, const cr_fates *fates, size_t occasion)
{
    const cr_chance *p = &state->cells[indices->p[occasion]];
    return p->chance > 0 ? p->chance / (p->chance + p->miss * fates->seen[occasion]) : 0;
}

/* Each row after a release's first is taken less the row before it, which spans the same space and is sparse. Once a
 * release meets an occasion that an earlier one reached, its further rows are the same, so there are O(K) in all. */
bool cr_summarise_recaptures(cr_state *state, cr_rank *rank, const cr_indices *indices, const double *released,
                             bool any_capture)
{
    const size_t K = occasions_of(state);
    size_t reached = 0;

    for (size_t i = indices->first; i + 1 < K; i++) {
        for (size_t j = i + 1; (released == NULL || released[i] > 0) && j < K; j++) {
            const cr_chance *p = &state->cells[indices->p[j]];
            if (state->cells[indices->phi[j - 1]].log_chance == -INFINITY) {
                break;
            }
            cr_add_score(state, indices->phi[j - 1], 1, 0);
            if (p->log_chance > -INFINITY) {
                cr_add_score(state, indices->p[j], 1, 0);
                if (!cr_rank_add(rank)) {
                    return false;
                }
                if (j <= reached) {
                    break;
                }
                reached = j;
                cr_add_score(state, indices->p[j], -1, 0);
            }
            if (!any_capture && p->log_miss == -INFINITY) {
                break;
            }
            cr_add_score(state, indices->p[j], 0, !any_capture);
        }
        cr_take_score(state, NULL);
    }
    return true;
}
