/* What the hand-written files share. None of them knows anything about rotations. */

#ifndef ROTAFRAME_CORE_H
#define ROTAFRAME_CORE_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>
#include <structmember.h>

#if defined(Py_GIL_DISABLED) || defined(PYPY_VERSION)
#error "Slots are read directly, which takes CPython and its lock."
#endif

#define NPY_NO_DEPRECATED_API NPY_1_7_API_VERSION
#define PY_ARRAY_UNIQUE_SYMBOL rotaframe_numpy
#ifndef LOADS_NUMPY
#define NO_IMPORT_ARRAY
#endif
#include <numpy/arrayobject.h>

#include "generated.h"
#include "kernels.h"

#define MOST_PARTS 6 /* of a record, and parameters of a method */

/* How one value holds its numbers. forms.py describes each kind. */
typedef struct Form {
    PyObject_HEAD
    int tag, count; /* of the parts, or of an array's dimensions */
    int numbers;
    PyObject *subject; /* the class, the constant, or the tuple of conventions */
    npy_intp shape[2];
    Py_ssize_t offsets[MOST_PARTS];
    struct Form *parts[MOST_PARTS];
} Form;

/* The place reached among a kernel's numbers, and the convention that was met. */
typedef struct {
    double *next;
    Py_ssize_t choice;
} Cursor;

/* forms.c */
extern PyTypeObject FormType;
int read_value(const Form *form, PyObject *value, Cursor *cursor);
PyObject *build_value(const Form *form, Cursor *cursor);
int fill_record(const Form *form, PyObject *record, Cursor *cursor);

/* methods.c */
extern PyTypeObject MethodType;
extern int conversions_allowed;

/* batches.c */
extern int vector_width;
PyObject *run_loop(PyObject *module, PyObject *const *arguments, Py_ssize_t count);

static inline int holds_doubles(PyArrayObject *array) {
    return PyArray_TYPE(array) == NPY_DOUBLE && PyArray_ISNOTSWAPPED(array);
}

#endif
