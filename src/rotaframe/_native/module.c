/* The module rotaframe._native._core. */

#define LOADS_NUMPY
#include "core.h"

static PyObject *allow_conversions(PyObject *Py_UNUSED(module), PyObject *allowed) {
    conversions_allowed = allowed == Py_True;
    Py_RETURN_NONE;
}

static PyObject *use_width(PyObject *Py_UNUSED(module), PyObject *number) {
    const long width = PyLong_AsLong(number);
    if (width < 0 || width > WIDEST)
        return PyErr_Format(PyExc_ValueError, "this processor has no vector width %R", number);
    vector_width = (int)width;
    Py_RETURN_NONE;
}

static PyObject *cost_of(PyObject *Py_UNUSED(module), PyObject *number) {
    const long place = PyLong_AsLong(number);
    if (place < 0 || place >= loop_count)
        return PyErr_Format(PyExc_ValueError, "there is no loop %R", number);
    return PyLong_FromLong(loops[place].cost);
}

static PyMethodDef functions[] = {
    {"run", (PyCFunction)(void (*)(void))run_loop, METH_FASTCALL, "Run a loop over some rows."},
    {"cost_of", cost_of, METH_O, "How many operations a loop takes for one row."},
    {"allow_conversions", allow_conversions, METH_O, "Whether to stand in for the converters."},
    {"use_width", use_width, METH_O, "For tests: run the loops of an older processor."},
    {NULL, NULL, 0, NULL},
};

static PyModuleDef definition = {
    .m_base = PyModuleDef_HEAD_INIT,
    .m_name = "rotaframe._native._core",
    .m_size = -1,
    .m_methods = functions,
};

PyMODINIT_FUNC PyInit__core(void) {
    import_array();
    vector_width = WIDEST;
    PyObject *module = PyModule_Create(&definition), *digest = PyLong_FromUnsignedLong(DIGEST);
    if (module != NULL &&
        (PyModule_AddType(module, &FormType) < 0 || PyModule_AddType(module, &MethodType) < 0 ||
         PyModule_AddObjectRef(module, "digest", digest) < 0 ||
         PyModule_AddIntConstant(module, "widest", vector_width) < 0))
        Py_CLEAR(module);
    Py_XDECREF(digest);
    return module;
}
