/* Running a loop over the rows of a batch, one block at a time. */

#include "core.h"

#define MOST_DOUBTFUL 2048 /* rows, before Python gets its turn */
#define ROWS_WITHOUT_LOCK 2048 /* with fewer, taking the GIL back could cost more than the work */
#define ALIGNMENT 64

int vector_width;

/* One number for each row. A constant has a stride of zero. */
typedef struct {
    char *data;
    npy_intp stride;
    double constant;
} Column;

typedef struct {
    Column items[MOST_NUMBERS];
    int count;
} Columns;

enum { FAILED = -1, NOT_DOUBLES, READY };

static int add_column(Columns *columns, char *data, npy_intp stride) {
    if (columns->count == MOST_NUMBERS) {
        PyErr_SetString(PyExc_ValueError, "the kernel was given too many columns");
        return FAILED;
    }
    columns->items[columns->count++] = (Column){data, stride, 0.0};
    return READY;
}

static int add_array(Columns *columns, PyArrayObject *array, int axis, char *data) {
    if (axis == PyArray_NDIM(array))
        return add_column(columns, data, PyArray_STRIDE(array, 0));
    int state = READY;
    for (npy_intp i = 0; state == READY && i < PyArray_DIM(array, axis); i++)
        state = add_array(columns, array, axis + 1, data + i * PyArray_STRIDE(array, axis));
    return state;
}

/* An operand is nested tuples of arrays and constants, as in operands.py. */
static int add_operand(Columns *columns, PyObject *operand, npy_intp rows, int written) {
    int state = READY;
    if (PyTuple_Check(operand)) {
        for (Py_ssize_t i = 0; state == READY && i < PyTuple_GET_SIZE(operand); i++)
            state = add_operand(columns, PyTuple_GET_ITEM(operand, i), rows, written);
        return state;
    }
    PyArrayObject *array = PyArray_Check(operand) ? (PyArrayObject *)operand : NULL;
    if (array != NULL ? PyArray_NDIM(array) == 0 || PyArray_DIM(array, 0) < rows ||
                            (written && !(PyArray_ISWRITEABLE(array) && holds_doubles(array)))
                      : written) {
        PyErr_SetString(PyExc_ValueError, "an array is too short, or cannot take the results");
        return FAILED;
    }
    if (array != NULL)
        return holds_doubles(array) ? add_array(columns, array, 1, PyArray_BYTES(array))
                                    : NOT_DOUBLES;

    double constant = PyFloat_AsDouble(operand);
    if ((constant == -1.0 && PyErr_Occurred()) || add_column(columns, NULL, 0) == FAILED)
        return FAILED;
    Column *column = &columns->items[columns->count - 1];
    column->constant = constant;
    column->data = (char *)&column->constant;
    return READY;
}

/* The column's rows as aligned and contiguous doubles, padded to whole groups. */
static const double *gather(const Column *column, npy_intp start, int rows,
                            double *restrict block) {
    const npy_intp stride = column->stride;
    const char *source = column->data + start * stride;
    if (stride == sizeof(double) && rows % LANES == 0 && (uintptr_t)source % sizeof(double) == 0)
        return (const double *)source;
    int row = 0;
    for (; row + 4 <= rows; row += 4)
        for (int i = row; i < row + 4; i++)
            memcpy(&block[i], source + i * stride, sizeof(double));
    for (; row < rows; row++)
        memcpy(&block[row], source + row * stride, sizeof(double));
    for (; row % LANES; row++)
        block[row] = block[0];
    return block;
}

static void scatter(const Column *column, npy_intp start, int rows, const double *restrict block) {
    const npy_intp stride = column->stride;
    char *target = column->data + start * stride;
    if (stride == sizeof(double)) {
        memcpy(target, block, rows * sizeof(double));
        return;
    }
    int row = 0;
    for (; row + 4 <= rows; row += 4)
        for (int i = row; i < row + 4; i++)
            memcpy(target + i * stride, &block[i], sizeof(double));
    for (; row < rows; row++)
        memcpy(target + row * stride, &block[row], sizeof(double));
}

/* Two columns that lie side by side, as in an array of matrices, take half as many stores. */
static void scatter_pair(const Column *column, npy_intp start, int rows,
                         const double *restrict left) {
    const npy_intp stride = column->stride;
    char *target = column->data + start * stride;
    int row = 0;
    for (; row + 4 <= rows; row += 4)
        for (int i = row; i < row + 4; i++)
            memcpy(target + i * stride, (double[]){left[i], left[i + BLOCK_ROWS]},
                   2 * sizeof(double));
    for (; row < rows; row++)
        memcpy(target + row * stride, (double[]){left[row], left[row + BLOCK_ROWS]},
               2 * sizeof(double));
}

static void scatter_all(const Columns *out, npy_intp start, int rows, const double *blocks) {
    for (int i = 0; i < out->count; i++) {
        const Column *column = &out->items[i];
        if (i + 1 < out->count && column[1].data == column->data + sizeof(double) &&
            column[1].stride == column->stride)
            scatter_pair(column, start, rows, blocks + BLOCK_ROWS * i++);
        else
            scatter(column, start, rows, blocks + BLOCK_ROWS * i);
    }
}

static int any_doubt(const double *doubts, int rows) {
    uint64_t all = 0, bits;
    for (int row = 0; row < rows; row++) {
        memcpy(&bits, &doubts[row], sizeof bits);
        all |= bits;
    }
    return all != 0;
}

/* Too large for the stack of a small thread. */
typedef struct {
    _Alignas(ALIGNMENT) double inputs[MOST_NUMBERS][BLOCK_ROWS];
    double outputs[MOST_NUMBERS + 1][BLOCK_ROWS];
    npy_intp doubtful[MOST_DOUBTFUL + BLOCK_ROWS], doubtful_count;
} Workspace;

/* Gives the row that it reached. A doubtful row is not written, since it may be its own input. */
static npy_intp run_blocks(const Loop *loop, const Columns *in, const Columns *out, npy_intp start,
                           npy_intp stop, Workspace *space) {
    const double *sources[MOST_NUMBERS], *doubts = space->outputs[out->count];
    for (const npy_intp first = start; start < stop && space->doubtful_count < MOST_DOUBTFUL;) {
        const int rows = (int)(stop - start < BLOCK_ROWS ? stop - start : BLOCK_ROWS);
        for (int i = 0; i < in->count; i++)
            if (in->items[i].stride != 0 || start == first)
                sources[i] = gather(&in->items[i], start, rows, space->inputs[i]);
        loop->run[vector_width](sources, space->outputs, (rows + LANES - 1) / LANES);

        const int clean = !any_doubt(doubts, rows);
        for (int from = 0, to = clean ? rows : 0; from < rows; from = ++to) {
            while (to < rows && doubts[to] == 0.0)
                to++;
            if (to > from)
                scatter_all(out, start + from, to - from, (double *)space->outputs + from);
            if (to < rows)
                space->doubtful[space->doubtful_count++] = start + to;
        }
        start += rows;
    }
    return start;
}

static PyObject *work_left(npy_intp reached, Workspace *space) {
    PyObject *rows = PyArray_SimpleNew(1, &space->doubtful_count, NPY_INTP);
    if (rows == NULL)
        return NULL;
    memcpy(PyArray_DATA((PyArrayObject *)rows), space->doubtful,
           space->doubtful_count * sizeof(npy_intp));
    return Py_BuildValue("nN", (Py_ssize_t)reached, rows);
}

/* run(loop, arguments, out, start, stop) gives None when all those rows are done and finite, and
 * NotImplemented for input of another dtype. Otherwise: the row reached, and the doubtful rows. */
PyObject *run_loop(PyObject *Py_UNUSED(module), PyObject *const *arguments, Py_ssize_t count) {
    if (count != 5)
        return PyErr_Format(PyExc_TypeError, "run takes 5 arguments");
    const Py_ssize_t place = PyLong_AsSsize_t(arguments[0]), stop = PyLong_AsSsize_t(arguments[4]);
    npy_intp start = PyLong_AsSsize_t(arguments[3]);
    if (place < 0 || place >= loop_count || start < 0 || stop < start)
        return PyErr_Format(PyExc_ValueError, "there is no such loop, or no such rows");

    const Loop *loop = &loops[place];
    Columns in, out;
    in.count = out.count = 0;
    int state = add_operand(&in, arguments[1], stop, 0);
    if (state == READY)
        state = add_operand(&out, arguments[2], stop, 1);
    if (state != READY)
        return state == FAILED ? NULL : Py_NewRef(Py_NotImplemented);
    if (in.count != loop->inputs || out.count != loop->outputs)
        return PyErr_Format(PyExc_ValueError, "loop %zd takes %d columns and gives %d", place,
                            loop->inputs, loop->outputs);

    char *memory = PyMem_Malloc(sizeof(Workspace) + ALIGNMENT);
    if (memory == NULL)
        return PyErr_NoMemory();
    Workspace *space = (Workspace *)(memory + ALIGNMENT - (uintptr_t)memory % ALIGNMENT);
    space->doubtful_count = 0;
    PyThreadState *released = stop - start >= ROWS_WITHOUT_LOCK ? PyEval_SaveThread() : NULL;
    start = run_blocks(loop, &in, &out, start, stop, space);
    if (released != NULL)
        PyEval_RestoreThread(released);
    PyObject *left = space->doubtful_count ? work_left(start, space) : Py_NewRef(Py_None);
    PyMem_Free(memory);
    return left;
}
