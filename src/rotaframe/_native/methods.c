/* A stand-in for a Python function, which runs a kernel where the arguments fit one of its cases.
 * Anything else goes to the function, and so does every question about it. */

#include "core.h"

int conversions_allowed = 1;

typedef struct {
    const Single *kernel; /* the first of one for each convention, if by_choice */
    int by_choice, converts, count;
    const Form *takes[MOST_PARTS], *gives;
} Case;

typedef struct {
    PyObject_VAR_HEAD
    vectorcallfunc call;
    PyObject *function, *names, *weak_references;
    PyObject *description; /* owns the cases' forms */
    Py_ssize_t first_keyword, most_positional;
    Case cases[];
} Method;

/* Each argument in its parameter's place. Gives how many places are used, or -1 for an odd call. */
static Py_ssize_t sort_arguments(const Method *method, PyObject *const *arguments, Py_ssize_t count,
                                 PyObject *keywords, PyObject **sorted) {
    Py_ssize_t used = count, parameters = PyTuple_GET_SIZE(method->names);
    for (Py_ssize_t place = 0; place < MOST_PARTS; place++)
        sorted[place] = place < count ? arguments[place] : NULL;
    for (Py_ssize_t i = 0; i < PyTuple_GET_SIZE(keywords); i++) {
        Py_ssize_t place = method->first_keyword;
        while (place < parameters &&
               PyTuple_GET_ITEM(method->names, place) != PyTuple_GET_ITEM(keywords, i))
            place++;
        if (place == parameters || sorted[place] != NULL)
            return -1;
        sorted[place] = arguments[count + i];
        used = place < used ? used : place + 1;
    }
    return used;
}

static inline int fits(const Case *option, PyObject *const *arguments, Cursor *cursor) {
    for (int i = 0; i < option->count; i++)
        if (!read_value(option->takes[i], arguments[i], cursor))
            return 0;
    return 1;
}

static PyObject *call(PyObject *self, PyObject *const *arguments, size_t flags,
                      PyObject *keywords) {
    const Method *method = (Method *)self;
    PyObject *sorted[MOST_PARTS], *const *given = arguments;
    Py_ssize_t count = PyVectorcall_NARGS(flags);
    if (count > method->most_positional) {
        count = -1;
    } else if (keywords != NULL) {
        count = sort_arguments(method, arguments, count, keywords, sorted);
        given = sorted;
    }
    for (const Case *option = method->cases; option < method->cases + Py_SIZE(self); option++) {
        double in[MOST_NUMBERS], out[MOST_NUMBERS + 1];
        Cursor cursor = {in, 0};
        if (option->count != count || !fits(option, given, &cursor))
            continue;
        if (option->converts && !conversions_allowed)
            break;
        const Single *kernel = option->kernel + (option->by_choice ? cursor.choice : 0);
        kernel->run(in, out);
        if (out[kernel->outputs] != 0.0)
            break;
        cursor.next = out;
        if (option->takes[0]->tag != BLANK_FORM)
            return build_value(option->gives, &cursor);
        return fill_record(option->gives, given[0], &cursor) < 0 ? NULL : Py_NewRef(Py_None);
    }
    return PyObject_Vectorcall(method->function, arguments, flags, keywords);
}

static int read_case(PyObject *described, Case *option) {
    int place, numbers = 0;
    PyObject *takes;
    if (!PyArg_ParseTuple(described, "ippO!O!", &place, &option->by_choice, &option->converts,
                          &PyTuple_Type, &takes, &FormType, &option->gives))
        return -1;
    option->count = (int)PyTuple_GET_SIZE(takes);
    int usable =
        0 < option->count && option->count <= MOST_PARTS && 0 <= place && place < single_count;
    for (int i = 0; usable && i < option->count; i++) {
        option->takes[i] = (Form *)PyTuple_GET_ITEM(takes, i);
        usable = Py_IS_TYPE(PyTuple_GET_ITEM(takes, i), &FormType);
        numbers += usable ? option->takes[i]->numbers : 0;
    }
    if (!usable || singles[place].inputs != numbers || numbers > MOST_NUMBERS ||
        singles[place].outputs != option->gives->numbers || singles[place].outputs > MOST_NUMBERS) {
        PyErr_Format(PyExc_TypeError, "the forms of kernel %d do not fit its numbers", place);
        return -1;
    }
    option->kernel = &singles[place];
    return 0;
}

static PyObject *new_method(PyTypeObject *type, PyObject *arguments,
                            PyObject *Py_UNUSED(keywords)) {
    PyObject *function, *names, *cases;
    Py_ssize_t first_keyword, most_positional;
    if (!PyArg_ParseTuple(arguments, "OO!nnO!", &function, &PyTuple_Type, &names, &first_keyword,
                          &most_positional, &PyTuple_Type, &cases))
        return NULL;
    if (PyTuple_GET_SIZE(names) > MOST_PARTS)
        return PyErr_Format(PyExc_TypeError, "%R has too many parameters", function);
    Method *method = (Method *)type->tp_alloc(type, PyTuple_GET_SIZE(cases));
    if (method == NULL)
        return NULL;
    method->call = call;
    method->function = Py_NewRef(function);
    method->names = Py_NewRef(names);
    method->description = Py_NewRef(cases);
    method->first_keyword = first_keyword;
    method->most_positional = most_positional;
    for (Py_ssize_t i = 0; method != NULL && i < PyTuple_GET_SIZE(cases); i++)
        if (read_case(PyTuple_GET_ITEM(cases, i), &method->cases[i]) < 0)
            Py_CLEAR(method);
    return (PyObject *)method;
}

static void free_method(PyObject *self) {
    Method *method = (Method *)self;
    if (method->weak_references != NULL)
        PyObject_ClearWeakRefs(self);
    Py_XDECREF(method->function);
    Py_XDECREF(method->names);
    Py_XDECREF(method->description);
    Py_TYPE(self)->tp_free(self);
}

static PyObject *bind(PyObject *self, PyObject *instance, PyObject *Py_UNUSED(owner)) {
    return instance == NULL || instance == Py_None ? Py_NewRef(self) : PyMethod_New(self, instance);
}

/* Even __class__ is the function's, so that inspect, typing, help and mock see no difference. */
static PyObject *get_attribute(PyObject *self, PyObject *name) {
    static const char *const own[] = {"__call__", "__get__", "__reduce__", "__reduce_ex__"};
    for (size_t i = 0; i < sizeof own / sizeof *own; i++)
        if (PyUnicode_CompareWithASCIIString(name, own[i]) == 0)
            return PyObject_GenericGetAttr(self, name);
    if (PyUnicode_CompareWithASCIIString(name, "_python") == 0)
        return Py_NewRef(((Method *)self)->function);
    return PyObject_GetAttr(((Method *)self)->function, name);
}

static int set_attribute(PyObject *self, PyObject *name, PyObject *value) {
    return PyObject_SetAttr(((Method *)self)->function, name, value);
}

static PyObject *show(PyObject *self) {
    return PyObject_Repr(((Method *)self)->function);
}

/* Like a function, it is pickled by its name. */
static PyObject *reduce(PyObject *self, PyObject *Py_UNUSED(protocol)) {
    return PyObject_GetAttrString(self, "__qualname__");
}

static PyMethodDef methods[] = {
    {"__reduce__", reduce, METH_NOARGS, NULL},
    {"__reduce_ex__", reduce, METH_O, NULL},
    {NULL, NULL, 0, NULL},
};

PyTypeObject MethodType = {
    .ob_base = {PyObject_HEAD_INIT(NULL) 0},
    .tp_name = "rotaframe._native._core.Method",
    .tp_doc = "Method(function, names, first_keyword, most_positional, cases)",
    .tp_basicsize = offsetof(Method, cases),
    .tp_itemsize = sizeof(Case),
    .tp_flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_HAVE_VECTORCALL | Py_TPFLAGS_METHOD_DESCRIPTOR,
    .tp_vectorcall_offset = offsetof(Method, call),
    .tp_weaklistoffset = offsetof(Method, weak_references),
    .tp_new = new_method,
    .tp_dealloc = free_method,
    .tp_call = PyVectorcall_Call,
    .tp_descr_get = bind,
    .tp_getattro = get_attribute,
    .tp_setattro = set_attribute,
    .tp_repr = show,
    .tp_methods = methods,
};
