/* Reading the numbers out of a value, and building a value from numbers. */

#include "core.h"

#include <numpy/arrayscalars.h>

/* A caller's number beyond this goes to Python, so no check there on overflow is ever skipped. */
#define LARGEST_ARGUMENT 1e150

static inline PyObject **slot_of(const Form *form, PyObject *record, int part) {
    return (PyObject **)((char *)record + form->offsets[part]);
}

static inline int take_moderate(double number, Cursor *cursor) {
    *cursor->next++ = number;
    return fabs(number) < LARGEST_ARGUMENT;
}

static int read_number(PyObject *value, Cursor *cursor) {
    if (PyFloat_CheckExact(value) || Py_IS_TYPE(value, &PyDoubleArrType_Type))
        return take_moderate(PyFloat_AS_DOUBLE(value), cursor);
    if (!PyLong_CheckExact(value))
        return 0;
    int overflow;
    long long whole = PyLong_AsLongLongAndOverflow(value, &overflow);
    return !overflow && take_moderate((double)whole, cursor);
}

static int read_lists(const npy_intp *shape, int dimensions, PyObject *value, Cursor *cursor) {
    if (!(PyList_CheckExact(value) || PyTuple_CheckExact(value)) || Py_SIZE(value) != *shape)
        return 0;
    PyObject **items = PySequence_Fast_ITEMS(value);
    for (npy_intp i = 0; i < *shape; i++)
        if (!(dimensions == 1 ? read_number(items[i], cursor)
                              : read_lists(shape + 1, 1, items[i], cursor)))
            return 0;
    return 1;
}

static int read_array(const Form *form, PyArrayObject *array, Cursor *cursor) {
    if (!holds_doubles(array) || PyArray_NDIM(array) != form->count ||
        memcmp(PyArray_DIMS(array), form->shape, form->count * sizeof(npy_intp)))
        return 0;
    const int last = form->count - 1;
    for (npy_intp row = 0; row < (last ? form->shape[0] : 1); row++) {
        const char *start = PyArray_BYTES(array) + row * PyArray_STRIDE(array, 0);
        for (npy_intp column = 0; column < form->shape[last]; column++) {
            double number;
            memcpy(&number, start + column * PyArray_STRIDE(array, last), sizeof number);
            if (!take_moderate(number, cursor))
                return 0;
        }
    }
    return 1;
}

/* Most parts are floats, so they are spared a call. A slot may be unset, or hold anything. */
static inline int read_part(const Form *form, PyObject *value, Cursor *cursor) {
    if (form->tag != FLOAT_FORM)
        return read_value(form, value, cursor);
    if (value == NULL || !PyFloat_CheckExact(value))
        return 0;
    *cursor->next++ = PyFloat_AS_DOUBLE(value);
    return 1;
}

/* Whether the value, which may be NULL, has that form. This runs no Python code, and never fails.
 */
int read_value(const Form *form, PyObject *value, Cursor *cursor) {
    if (value == NULL)
        return form->tag == ABSENT_FORM;
    switch (form->tag) {
    case RECORD_FORM:
        if ((PyObject *)Py_TYPE(value) != form->subject)
            return 0;
        for (int i = 0; i < form->count; i++)
            if (!read_part(form->parts[i], *slot_of(form, value, i), cursor))
                return 0;
        return 1;
    case TUPLE_FORM:
        if (!PyTuple_CheckExact(value) || PyTuple_GET_SIZE(value) != form->count)
            return 0;
        for (int i = 0; i < form->count; i++)
            if (!read_part(form->parts[i], PyTuple_GET_ITEM(value, i), cursor))
                return 0;
        return 1;
    case NUMBER_FORM:
        return read_number(value, cursor);
    case ARRAY_FORM:
        return PyArray_CheckExact(value) ? read_array(form, (PyArrayObject *)value, cursor)
                                         : read_lists(form->shape, form->count, value, cursor);
    case BLANK_FORM:
        return (PyObject *)Py_TYPE(value) == form->subject;
    case CONSTANT_FORM:
        return value == form->subject;
    case CONVENTION_FORM:
        for (Py_ssize_t i = 0; i < PyTuple_GET_SIZE(form->subject); i++)
            if (value == PyTuple_GET_ITEM(form->subject, i)) {
                cursor->choice = i;
                return 1;
            }
        return 0;
    default:
        return 0;
    }
}

static inline PyObject *build_part(const Form *form, Cursor *cursor) {
    return form->tag == FLOAT_FORM ? PyFloat_FromDouble(*cursor->next++)
                                   : build_value(form, cursor);
}

int fill_record(const Form *form, PyObject *record, Cursor *cursor) {
    for (int i = 0; i < form->count; i++) {
        PyObject *part = build_part(form->parts[i], cursor);
        if (part == NULL)
            return -1;
        Py_XSETREF(*slot_of(form, record, i), part);
    }
    return 0;
}

PyObject *build_value(const Form *form, Cursor *cursor) {
    PyObject *value;
    switch (form->tag) {
    case RECORD_FORM:
        value = ((PyTypeObject *)form->subject)->tp_alloc((PyTypeObject *)form->subject, 0);
        if (value != NULL && fill_record(form, value, cursor) < 0)
            Py_CLEAR(value);
        return value;
    case TUPLE_FORM:
        value = PyTuple_New(form->count);
        for (int i = 0; value != NULL && i < form->count; i++) {
            PyObject *part = build_part(form->parts[i], cursor);
            if (part == NULL)
                Py_CLEAR(value);
            else
                PyTuple_SET_ITEM(value, i, part);
        }
        return value;
    case ARRAY_FORM:
        value = PyArray_SimpleNew(form->count, form->shape, NPY_DOUBLE);
        if (value != NULL)
            memcpy(PyArray_DATA((PyArrayObject *)value), cursor->next,
                   form->numbers * sizeof(double));
        cursor->next += form->numbers;
        return value;
    case CONSTANT_FORM:
        return Py_NewRef(form->subject);
    case CONVENTION_FORM:
        return Py_NewRef(PyTuple_GET_ITEM(form->subject, cursor->choice));
    default:
        return PyFloat_FromDouble(*cursor->next++);
    }
}

/* Each part is a pair: the descriptor of its slot, or None, and its form. */
static int add_part(Form *form, PyObject *pair) {
    PyObject *slot, *part;
    if (!PyArg_ParseTuple(pair, "OO!", &slot, &FormType, &part))
        return -1;
    if (form->tag == RECORD_FORM) {
        PyMemberDescrObject *member = (PyMemberDescrObject *)slot;
        if (!Py_IS_TYPE(slot, &PyMemberDescr_Type) || member->d_member->type != T_OBJECT_EX ||
            !PyType_IsSubtype((PyTypeObject *)form->subject, PyDescr_TYPE(slot))) {
            PyErr_Format(PyExc_TypeError, "%R is not a slot of %R", slot, form->subject);
            return -1;
        }
        form->offsets[form->count] = member->d_member->offset;
    }
    form->parts[form->count++] = (Form *)Py_NewRef(part);
    form->numbers += ((Form *)part)->numbers;
    return 0;
}

static PyObject *new_form(PyTypeObject *type, PyObject *arguments, PyObject *Py_UNUSED(keywords)) {
    int tag;
    PyObject *subject, *shape, *parts;
    npy_intp rows = 0, columns = 0;
    if (!PyArg_ParseTuple(arguments, "iOO!O!", &tag, &subject, &PyTuple_Type, &shape, &PyTuple_Type,
                          &parts) ||
        !PyArg_ParseTuple(shape, "|nn", &rows, &columns))
        return NULL;
    if (PyTuple_GET_SIZE(parts) > MOST_PARTS || (tag == ARRAY_FORM && rows < 1) ||
        (tag == RECORD_FORM && !PyType_Check(subject)) ||
        (tag == CONVENTION_FORM && !PyTuple_CheckExact(subject)))
        return PyErr_Format(PyExc_TypeError, "%R describes no form", arguments);

    Form *form = (Form *)type->tp_alloc(type, 0);
    if (form == NULL)
        return NULL;
    form->tag = tag;
    form->subject = Py_NewRef(subject);
    form->numbers = tag == FLOAT_FORM || tag == NUMBER_FORM;
    if (tag == ARRAY_FORM) {
        form->count = columns ? 2 : 1;
        form->shape[0] = rows;
        form->shape[1] = columns;
        form->numbers = (int)(columns ? rows * columns : rows);
        return (PyObject *)form;
    }
    for (Py_ssize_t i = 0; form != NULL && i < PyTuple_GET_SIZE(parts); i++)
        if (add_part(form, PyTuple_GET_ITEM(parts, i)) < 0)
            Py_CLEAR(form);
    return (PyObject *)form;
}

static void free_form(PyObject *self) {
    Form *form = (Form *)self;
    Py_XDECREF(form->subject);
    for (int i = 0; i < MOST_PARTS; i++)
        Py_XDECREF(form->parts[i]);
    Py_TYPE(self)->tp_free(self);
}

PyTypeObject FormType = {
    .ob_base = {PyObject_HEAD_INIT(NULL) 0},
    .tp_name = "rotaframe._native._core.Form",
    .tp_doc = "Form(tag, subject, shape, parts)",
    .tp_basicsize = sizeof(Form),
    .tp_flags = Py_TPFLAGS_DEFAULT,
    .tp_new = new_form,
    .tp_dealloc = free_form,
};
