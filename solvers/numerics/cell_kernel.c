/* Runs a form's kernel on several cells at once, each in one lane of the processor's vectors.
 *
 * cell_kernel.py appends the body of `kernel`, which FFCx wrote for one cell.
 */
#include <math.h>
#include <stdint.h>
#include <string.h>

#if defined __AVX512F__
enum { LANES = 8 };
#elif defined __AVX__
enum { LANES = 4 };
#else
enum { LANES = 2 };
#endif
typedef double doubles __attribute__((vector_size(8 * LANES)));

#define IN_LANES(value) ((doubles){0} + (value))
#define EACH_LANE(value, formula)           \
    ({                                      \
        doubles all = IN_LANES(value);      \
        for (int l = 0; l < LANES; l++) {   \
            const double x = all[l];        \
            all[l] = formula;               \
        }                                   \
        all;                                \
    })
#define exp(value) EACH_LANE(value, exp(x))
#define fabs(value) EACH_LANE(value, fabs(x))
#define sqrt(value) EACH_LANE(value, sqrt(x))
#define pow(value, power) ((power) == 2 ? IN_LANES(value) * (value) : EACH_LANE(value, pow(x, power)))

static void kernel(doubles *restrict A, const doubles *restrict w, const double *restrict c,
                   const doubles *restrict coordinate_dofs);

/* The tensors of `count` cells from `first` on. Spare lanes repeat the last cell. */
static void integrate(doubles *tensors, int64_t entries, int64_t first, int64_t count, int64_t per_cell,
                      const double *coefficients, const double *constants, int64_t coordinates,
                      const double *points, int64_t from_state, const int32_t *dofs, const double *state)
{
    doubles w[per_cell], x[coordinates];
    for (int lane = 0; lane < LANES; lane++) {
        const int64_t cell = first + (lane < count ? lane : count - 1);
        for (int64_t i = 0; i < from_state; i++)
            ((double *)w)[i * LANES + lane] = state[dofs[cell * from_state + i]];
        for (int64_t i = from_state; i < per_cell; i++)
            ((double *)w)[i * LANES + lane] = coefficients[cell * per_cell + i];
        for (int64_t i = 0; i < coordinates; i++)
            ((double *)x)[i * LANES + lane] = points[cell * coordinates + i];
    }
    memset(tensors, 0, entries * sizeof(doubles));
    kernel(tensors, w, constants, x);
}

/* The matrix of each cell. */
void tabulate(int64_t cells, int64_t per_cell, const double *coefficients, const double *constants,
              int64_t coordinates, const double *points, int64_t entries, double *matrices)
{
    doubles tensors[entries];
    for (int64_t first = 0; first < cells; first += LANES) {
        const int64_t count = cells - first < LANES ? cells - first : LANES;
        integrate(tensors, entries, first, count, per_cell, coefficients, constants, coordinates, points, 0, 0, 0);
        for (int lane = 0; lane < count; lane++)
            for (int64_t i = 0; i < entries; i++)
                *matrices++ = tensors[i][lane];
    }
}

/* Adds each cell's vector at its `dofs`. The form's first coefficient is read from `state`. */
void assemble(int64_t cells, int64_t per_cell, const double *coefficients, const double *constants,
              int64_t coordinates, const double *points, int64_t entries, const int32_t *dofs, const double *state,
              double *vector)
{
    doubles tensors[entries];
    for (int64_t first = 0; first < cells; first += LANES) {
        const int64_t count = cells - first < LANES ? cells - first : LANES;
        integrate(tensors, entries, first, count, per_cell, coefficients, constants, coordinates, points, entries,
                  dofs, state);
        for (int lane = 0; lane < count; lane++)
            for (int64_t i = 0; i < entries; i++)
                vector[dofs[(first + lane) * entries + i]] += tensors[i][lane];
    }
}

static void kernel(doubles *restrict A, const doubles *restrict w, const double *restrict c,
                   const doubles *restrict coordinate_dofs)
