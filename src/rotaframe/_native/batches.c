/* Running a loop over the rows of a batch, one block at a time.
 * Even a block counts rows in npy_intp: under Python's -fwrapv, an int index is slow. */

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
static const double *gather(const Column *column, npy_intp start, npy_intp rows,
                            double *restrict block) {
    const npy_intp stride = column->stride;
    const char *source = column->data + start * stride;
    if (stride == sizeof(double) && rows % LANES == 0 && (uintptr_t)source % sizeof(double) == 0)
        return (const double *)source;
    npy_intp row = 0;
    for (; row + 4 <= rows; row += 4)
        for (npy_intp i = row; i < row + 4; i++)
            memcpy(&block[i], source + i * stride, sizeof(double));
    for (; row < rows; row++)
        memcpy(&block[row], source + row * stride, sizeof(double));
    for (; row % LANES; row++)
        block[row] = block[0];
    return block;
}

static void scatter(const Column *column, npy_intp start, npy_intp rows,
                    const double *restrict block) {
    const npy_intp stride = column->stride;
    char *target = column->data + start * stride;
    if (stride == sizeof(double)) {
        memcpy(target, block, rows * sizeof(double));
        return;
    }
    npy_intp row = 0;
    for (; row + 4 <= rows; row += 4)
        for (npy_intp i = row; i < row + 4; i++)
            memcpy(target + i * stride, &block[i], sizeof(double));
    for (; row < rows; row++)
        memcpy(target + row * stride, &block[row], sizeof(double));
}

static inline void interleave(char *target, npy_intp rows, npy_intp width,
                              const double *restrict blocks) {
    for (npy_intp row = 0; row < rows; row++)
        for (npy_intp i = 0; i < width; i++)
            memcpy(target + (row * width + i) * sizeof(double), &blocks[BLOCK_ROWS * i + row],
                   sizeof(double));
}

/* Whether the columns are those of one array, with each row in one piece. */
static int is_packed(const Columns *columns) {
    for (int i = 0; i < columns->count; i++)
        if (columns->items[i].data != columns->items[0].data + i * sizeof(double) ||
            columns->items[i].stride != columns->count * (npy_intp)sizeof(double))
            return 0;
    return 1;
}

static void scatter_all(const Columns *out, npy_intp start, npy_intp rows, const double *blocks) {
    char *target = out->items[0].data + start * out->items[0].stride;
    /* Vectors and matrices are written in order. A constant width lets the compiler unroll that. */
    switch (is_packed(out) ? out->count : 0) {
    case 3:
        interleave(target, rows, 3, blocks);
        break;
    case 9:
        interleave(target, rows, 9, blocks);
        break;
    case 16:
        interleave(target, rows, 16, blocks);
        break;
    default:
        for (int i = 0; i < out->count; i++)
            scatter(&out->items[i], start, rows, blocks + BLOCK_ROWS * i);
    }
}

static int any_doubt(const double *doubts, npy_intp rows) {
    static const double none[BLOCK_ROWS];
    return memcmp(doubts, none, rows * sizeof(double)) != 0;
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
        const npy_intp rows = stop - start < BLOCK_ROWS ? stop - start : BLOCK_ROWS;
        for (int i = 0; i < in->count; i++)
            if (in->items[i].stride != 0 || start == first)
                sources[i] = gather(&in->items[i], start, rows, space->inputs[i]);
        loop->run[vector_width](sources, space->outputs, (rows + LANES - 1) / LANES);

        const int clean = !any_doubt(doubts, rows);
        for (npy_intp from = 0, to = clean ? rows : 0; from < rows; from = ++to) {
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
