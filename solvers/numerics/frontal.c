/* LU factors of a sum of cell matrices, by the multifrontal method of Duff and Reid (1983).
 *
 * fronts.py plans the work and frontal.py calls it. There is no pivoting: the plan puts each pressure after
 * velocities that give it a pivot, and frontal.py checks that this was enough.
 */
#include <math.h>
#include <stdint.h>
#include <string.h>

/* Vectors wider than the processor's own would be kept in memory. */
#if defined __AVX512F__
enum { LANES = 8 };
#elif defined __AVX__
enum { LANES = 4 };
#else
enum { LANES = 2 };
#endif
enum { TILE_ROWS = LANES == 8 ? 6 : 4, TILE_LANES = 3 }; /* a tile fits in the 32 or 16 registers */
enum { RUN = LANES < 4 ? LANES : 4 };                    /* a node's unknowns are neighbours in every front */
typedef double run __attribute__((vector_size(8 * RUN), aligned(8), may_alias));
typedef double doubles __attribute__((vector_size(8 * LANES), aligned(8), may_alias));

typedef struct {
    int64_t size, pivots, parent; /* its first `pivots` unknowns are eliminated; -1 for no parent */
    int64_t first_entry;          /* in `unknowns` and `in_parent` */
    int64_t first_cell, cells;    /* in `cell_order` */
    int64_t matrix;               /* in the workspace */
    int64_t factors, factors_end; /* in L, and the same in U */
} front;

int lane_count(void) { return LANES; }

static int64_t padded(int64_t size) { return (size + LANES - 1) / LANES * LANES; }
static int64_t lane_start(int64_t index) { return index / LANES * LANES; }

/* Adds a cell's matrix into its front, and each row's sum and size to `misfit` and `scale`.
 * A place of -1 leaves that row and column out. */
static void add_cell(double *restrict a, int64_t width, const double *restrict cell, const int32_t *places,
                     int64_t count, const int32_t *unknowns, double *misfit, double *scale)
{
    int64_t kept[count], used = 0;
    for (int64_t j = 0; j < count; j++)
        if (places[j] >= 0)
            kept[used++] = j;
    for (int64_t i = 0; i < used; i++) {
        const double *from = cell + kept[i] * count;
        double *row = a + places[kept[i]] * width, sum = 0, size = 0;
#pragma GCC unroll 4
        for (int64_t j = 0; j < used; j++) {
            const double entry = from[kept[j]];
            row[places[kept[j]]] += entry;
            sum += entry, size += fabs(entry);
        }
        misfit[unknowns[places[kept[i]]]] += sum;
        scale[unknowns[places[kept[i]]]] += size;
    }
}

/* Adds what is left of a front into its parent. The places rise, mostly in unbroken runs. */
static void add_child(double *restrict a, int64_t width, const double *restrict block, int64_t stride,
                      const int32_t *places, int64_t count)
{
    struct { int32_t from, to; } runs[count + 1], singles[count + 1];
    int64_t run_count = 0, single_count = 0;
    for (int32_t j = 0; j < count;)
        if (j + RUN <= count && places[j + RUN - 1] == places[j] + RUN - 1)
            runs[run_count].from = j, runs[run_count++].to = places[j], j += RUN;
        else
            singles[single_count].from = j, singles[single_count++].to = places[j], j++;
    for (int64_t i = 0; i < count; i++, block += stride) {
        double *row = a + places[i] * width;
        for (int64_t j = 0; j < run_count; j++)
            *(run *)(row + runs[j].to) += *(const run *)(block + runs[j].from);
        for (int64_t j = 0; j < single_count; j++)
            row[singles[j].to] += block[singles[j].from];
    }
}

/* Takes the first `depth` pivot rows out of a tile. Its size must be constant, so that it stays in registers. */
static inline __attribute__((always_inline)) void reduce_tile(doubles *a, int64_t stride, int64_t depth, int64_t row,
                                                              int rows, int64_t lane, int lanes)
{
    doubles tile[TILE_ROWS][TILE_LANES], *corner = a + row * stride + lane;
    const double *shares = (const double *)(a + row * stride);
    for (int i = 0; i < rows; i++)
        for (int j = 0; j < lanes; j++)
            tile[i][j] = corner[i * stride + j];
    for (int64_t k = 0; k < depth; k++)
        for (int i = 0; i < rows; i++)
            for (int j = 0; j < lanes; j++)
                tile[i][j] -= shares[i * stride * LANES + k] * a[k * stride + lane + j];
    for (int i = 0; i < rows; i++)
        for (int j = 0; j < lanes; j++)
            corner[i * stride + j] = tile[i][j];
}

static inline __attribute__((always_inline)) void reduce_strip(doubles *a, int64_t stride, int64_t depth, int64_t row,
                                                               int rows, int64_t lane, int64_t lane_end)
{
    for (; lane + TILE_LANES <= lane_end; lane += TILE_LANES)
        reduce_tile(a, stride, depth, row, rows, lane, TILE_LANES);
    if (lane + 2 == lane_end)
        reduce_tile(a, stride, depth, row, rows, lane, 2);
    else if (lane < lane_end)
        reduce_tile(a, stride, depth, row, rows, lane, 1);
}

/* The same for a block of any size. Nearly all the arithmetic is here. */
static void reduce_block(doubles *a, int64_t stride, int64_t depth, int64_t row, int64_t row_end, int64_t lane,
                         int64_t lane_end)
{
    if (!depth)
        return;
    for (; row + TILE_ROWS <= row_end; row += TILE_ROWS)
        reduce_strip(a, stride, depth, row, TILE_ROWS, lane, lane_end);
    for (; row < row_end; row++)
        reduce_strip(a, stride, depth, row, 1, lane, lane_end);
}

/* Takes `count` pivot rows out of a row. All begin at the pivots' lane, which `to_shares` turns into multipliers. */
static inline void reduce_row(doubles *restrict row, const doubles *restrict pivot_rows, int64_t stride,
                              int64_t lanes, int count, const doubles *to_shares)
{
    doubles shares = {0};
    for (int k = 0; k < LANES; k++)
        shares += row[0][k] * to_shares[k];
    row[0] = shares;
    for (int64_t j = 1; j < lanes; j++) {
        doubles sum = row[j];
        for (int k = 0; k < LANES; k++)
            if (k < count)
                sum -= shares[k] * pivot_rows[k * stride + j];
        row[j] = sum;
    }
}

/* Gaussian elimination in place, in Crout's order: a lane of pivots at a time, and the rest of the front last. */
static void eliminate(doubles *a, int64_t size, int64_t pivots)
{
    const int64_t stride = padded(size) / LANES;
    for (int64_t first = 0; first < pivots; first += LANES) {
        const int count = pivots - first < LANES ? pivots - first : LANES;
        const int64_t lanes = stride - first / LANES;
        doubles *column = a + first / LANES, *pivot_rows = column + first * stride;
        reduce_block(a, stride, first, first, size, first / LANES, first / LANES + 1);
        reduce_block(a, stride, first, first, first + count, first / LANES + 1, stride);
        doubles to_shares[LANES] = {{0}};
        for (int k = 0; k < LANES; k++)
            to_shares[k][k] = 1;
        for (int k = 0; k < count; k++) {
            reduce_row(pivot_rows + k * stride, pivot_rows, stride, lanes, k, to_shares);
            doubles beyond = pivot_rows[k * stride];
            const double inverse = 1 / beyond[k];
            for (int j = 0; j <= k; j++)
                beyond[j] = 0;
            for (int i = 0; i <= k; i++) {
                const double share = to_shares[i][k] * inverse;
                to_shares[i] -= share * beyond;
                to_shares[i][k] = share;
            }
        }
        for (int64_t i = first + count; i < size; i++)
            reduce_row(column + i * stride, pivot_rows, stride, 1, count, to_shares);
    }
    reduce_block(a, stride, pivots, pivots, size, padded(pivots) / LANES, stride);
}

/* Each pivot's column of L and row of U, filled with zeros to whole lanes. Takes L U's row sums from `misfit`. */
static void store(const double *a, int64_t size, int64_t pivots, double *restrict lower, double *restrict upper,
                  const int32_t *unknowns, double *misfit)
{
    const int64_t width = padded(size);
    double sums[width + 1];
    memset(sums, 0, sizeof sums);
    for (int64_t k = 0; k < pivots; k++) {
        lower -= lane_start(k), upper -= lane_start(k);
        double sum = a[k * width + k];
        for (int64_t j = k + 1; j < size; j++)
            sum += upper[j] = a[k * width + j];
        sums[k] += sum;
        for (int64_t j = k + 1; j < size; j++)
            sums[j] += sum * (lower[j] = a[j * width + k]);
        lower += width, upper += width;
    }
    for (int64_t j = 0; j < size; j++)
        misfit[unknowns[j]] -= sums[j];
}

/* `workspace` is zero before and after. `diagonal` is added to the matrix, and comes back as the pivots.
 * Each row's sum of A - L U is added to `misfit`, and its sum of |A| to `scale`: their ratio is the backward error. */
void factorise(int64_t count, const front *fronts, const int32_t *unknowns, const int32_t *in_parent,
               const int32_t *cell_order, int64_t per_cell, const int32_t *in_front, const double *cell_matrices,
               double *workspace, double *lower, double *upper, double *diagonal, double *misfit, double *scale)
{
    for (const front *f = fronts; f < fronts + count; f++) {
        const int64_t width = padded(f->size);
        const int32_t *own = unknowns + f->first_entry;
        double *a = workspace + f->matrix;
        for (int64_t i = f->first_cell; i < f->first_cell + f->cells; i++) {
            const int64_t row = cell_order[i] * per_cell;
            add_cell(a, width, cell_matrices + row * per_cell, in_front + row, per_cell, own, misfit, scale);
        }
        for (int64_t k = 0; k < f->pivots; k++)
            a[k * width + k] += diagonal[own[k]];
        eliminate((doubles *)a, f->size, f->pivots);
        for (int64_t k = 0; k < f->pivots; k++)
            diagonal[own[k]] = a[k * width + k];
        store(a, f->size, f->pivots, lower + f->factors, upper + f->factors, own, misfit);
        if (f->parent >= 0)
            add_child(workspace + fronts[f->parent].matrix, padded(fronts[f->parent].size),
                      a + f->pivots * (width + 1), width, in_parent + f->first_entry + f->pivots,
                      f->size - f->pivots);
        memset(a, 0, f->size * width * sizeof(double));
    }
}

static void gather(const front *f, const int32_t *unknowns, const double *x, doubles *part)
{
    part[f->size / LANES] = (doubles){0};
    for (int64_t j = 0; j < f->size; j++)
        ((double *)part)[j] = x[unknowns[f->first_entry + j]];
}

static void forward(const front *f, const int32_t *unknowns, const doubles *lower, double *x)
{
    const int64_t lanes = padded(f->size) / LANES;
    doubles part[lanes + 1];
    double *values = (double *)part;
    gather(f, unknowns, x, part);
    for (int64_t k = 0; k < f->pivots; k++) {
        const double known = values[k];
        for (int64_t j = k / LANES; j < lanes; j++)
            part[j] -= known * *lower++;
    }
    for (int64_t j = 0; j < f->size; j++)
        x[unknowns[f->first_entry + j]] = values[j];
}

/* `upper` points past the front's last row. */
static void backward(const front *f, const int32_t *unknowns, const doubles *upper, const double *pivots, double *x)
{
    const int64_t lanes = padded(f->size) / LANES;
    doubles part[lanes + 1];
    double *values = (double *)part;
    gather(f, unknowns, x, part);
    for (int64_t k = f->pivots - 1; k >= 0; k--) {
        const int32_t unknown = unknowns[f->first_entry + k];
        doubles sum = {0};
        for (int64_t j = lanes - 1; j >= k / LANES; j--)
            sum += part[j] * *--upper;
        for (int j = 0; j < LANES; j++)
            values[k] -= sum[j];
        x[unknown] = values[k] /= pivots[unknown];
    }
}

/* Turns each row of `x` from a right-hand side into its solution. Most of the time goes on reading the factors. */
void substitute(int64_t count, const front *fronts, const int32_t *unknowns, const double *lower,
                const double *upper, const double *pivots, int64_t rows, int64_t length, double *x)
{
    for (int64_t i = 0; i < count; i++)
        for (int64_t row = 0; row < rows; row++)
            forward(fronts + i, unknowns, (const doubles *)(lower + fronts[i].factors), x + row * length);
    for (int64_t i = count - 1; i >= 0; i--)
        for (int64_t row = 0; row < rows; row++)
            backward(fronts + i, unknowns, (const doubles *)(upper + fronts[i].factors_end), pivots, x + row * length);
}
