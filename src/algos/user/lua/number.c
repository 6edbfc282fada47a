#include "algos/user/lua/number.h"

#include "algos/user/lua/operand.h"
#include "core/memory.h"
#include "core/pcg.h"

#include <lauxlib.h>
#include <math.h>

enum { MOST_POWER = 1 << 16 };

static Tracer *tracer_of(lua_State *lua) {
    return sandbox_of(lua)->tracer;
}

static double apply(Operation operation, double a, double b) {
    const double results[] = {a + b, a - b, a * b, a / b};
    return results[operation];
}

static int compare(lua_State *lua, const Operand *a, const Operand *b) {
    if (tracer_of(lua)->exact)
        return mpq_cmp(a->exact, b->exact);
    return (a->rough > b->rough) - (a->rough < b->rough);
}

// Whether a < b, a <= b or a == b.
static bool holds(lua_State *lua, Operation comparison, const Operand *a, const Operand *b) {
    if (!a->finite || !b->finite) {
        double x = a->finite ? 0 : a->rough, y = b->finite ? 0 : b->rough;
        return comparison == OP_LT ? x < y : comparison == OP_LE ? x <= y : x == y;
    }
    bool by_rank = a->form && a->form == b->form;
    int order = by_rank ? a->rank - b->rank : compare(lua, a, b);
    bool outcome = comparison == OP_LT ? order < 0 : comparison == OP_LE ? order <= 0 : order == 0;
    Path *path = tracer_of(lua)->path;
    if (path && !by_rank && (a->varies || b->varies))
        path_operate(path, outcome ? comparison : operation_negated(comparison),
                     operand_node(lua, a, path), operand_node(lua, b, path));
    return outcome;
}

static bool holds_with(lua_State *lua, Operation comparison, const Operand *a, int64_t whole) {
    Operand b;
    operand_of_whole(lua, &b, whole);
    return holds(lua, comparison, a, &b);
}

// Beside an infinity or over zero, only the sign of a finite number matters.
static double sign_or_infinity(lua_State *lua, const Operand *a) {
    if (!a->finite)
        return a->rough;
    return holds_with(lua, OP_LT, a, 0) ? -1 : !holds_with(lua, OP_LE, a, 0);
}

// A ranked load that is moved or scaled as the others are keeps its order among them.
static void inherit_rank(Operand *result, Operation operation, const Operand *a, const Operand *b,
                         const int *nodes) {
    bool left = a->form != 0, scales = operation == OP_MUL || operation == OP_DIV;
    const Operand *ranked = left ? a : b, *other = left ? b : a;
    if (!ranked->form || operation > OP_DIV ||
        (scales && (other->varies || other->rough == 0 || (operation == OP_DIV && !left))))
        return;
    bool flips = scales ? other->rough < 0 : operation == OP_SUB && !left;
    result->rank = flips ? -ranked->rank : ranked->rank;
    result->form =
        scramble(ranked->form + ((uint64_t)nodes[left] << 3 | operation << 1 | left)) | 1;
}

static int push_result(lua_State *lua, Operation operation, const Operand *a, const Operand *b) {
    static void (*const exact[])(mpq_ptr, mpq_srcptr, mpq_srcptr) = {mpq_add, mpq_sub, mpq_mul,
                                                                     mpq_div};
    Tracer *tracer = tracer_of(lua);
    Operand result = {.exact = tracer->result, .varies = a->varies || b->varies};
    if (operation > OP_DIV) {
        const Operand *chosen = (compare(lua, b, a) < 0) == (operation == OP_MIN) ? b : a;
        result.exact = chosen->exact;
        result.rough = chosen->rough;
    } else if (tracer->exact) {
        exact[operation](tracer->result, a->exact, b->exact);
    } else {
        result.rough = apply(operation, a->rough, b->rough);
    }
    if (tracer->path && result.varies) {
        int nodes[] = {operand_node(lua, a, tracer->path), operand_node(lua, b, tracer->path)};
        result.node = path_operate(tracer->path, operation, nodes[0], nodes[1]);
        inherit_rank(&result, operation, a, b, nodes);
    }
    operand_push(lua, &result, operation == OP_DIV || a->is_float || b->is_float);
    return 1;
}

// The stack holds the two operands, and gets the result.
static int calculate(lua_State *lua, Operation operation) {
    Operand a, b;
    operand_read_two(lua, &a, &b);
    if (a.finite && b.finite && !(operation == OP_DIV && holds_with(lua, OP_EQ, &b, 0)))
        return push_result(lua, operation, &a, &b);
    if (operation == OP_ADD || operation == OP_SUB)
        lua_pushnumber(lua, apply(operation, a.finite ? 0 : a.rough, b.finite ? 0 : b.rough));
    else
        lua_pushnumber(lua, apply(operation, sign_or_infinity(lua, &a), sign_or_infinity(lua, &b)));
    return 1;
}

static void calculate_on(lua_State *lua, Operation operation, int left, int right) {
    left = lua_absindex(lua, left);
    right = lua_absindex(lua, right);
    lua_pushvalue(lua, left);
    lua_pushvalue(lua, right);
    calculate(lua, operation);
    lua_replace(lua, -3);
    lua_pop(lua, 1);
}

// Tells the path which whole number lies below x, by comparisons that do not depend on knowing it:
// doubling, and then halving. A large one would never be met again.
static void narrow_down(lua_State *lua, const Operand *x, double floor) {
    if (fabs(floor) >= PATH_LARGEST_FLOOR) {
        path_escape(tracer_of(lua)->path);
        if (fabs(floor) < 0x1p53 && !holds_with(lua, OP_LT, x, (int64_t)floor))
            holds_with(lua, OP_LT, x, (int64_t)floor + 1);
        return;
    }
    int64_t low = -1, high = 0;
    for (; holds_with(lua, OP_LT, x, low); low *= 2)
        high = low;
    for (; !holds_with(lua, OP_LT, x, high); high = 2 * high + 1)
        low = high;
    while (high - low > 1)
        *(holds_with(lua, OP_LT, x, (low + high) / 2) ? &high : &low) = (low + high) / 2;
}

// Of the number on top.
static int push_floor(lua_State *lua) {
    Tracer *tracer = tracer_of(lua);
    Operand x;
    operand_read(lua, lua_gettop(lua), &x, 0);
    if (!x.finite)
        return 1;
    if (tracer->exact) {
        mpz_fdiv_q(mpq_numref(tracer->result), mpq_numref(x.exact), mpq_denref(x.exact));
        mpz_set_ui(mpq_denref(tracer->result), 1);
    }
    double below = tracer->exact ? mpq_get_d(tracer->result) : floor(x.rough);
    if (tracer->path && x.varies)
        narrow_down(lua, &x, below);
    operand_push(lua, &(Operand){.exact = tracer->result, .rough = below}, false);
    return 1;
}

static int make_plain(lua_State *lua) {
    lua_settop(lua, 1);
    operand_make_plain(lua, 1);
    return 1;
}

static int natively(lua_State *lua, int operation) {
    operand_make_plain(lua, 1);
    operand_make_plain(lua, 2);
    lua_arith(lua, operation);
    return 1;
}

static int divide_whole(lua_State *lua, int operation) {
    Operand a, b;
    operand_read_two(lua, &a, &b);
    if (!a.finite || !b.finite || holds_with(lua, OP_EQ, &b, 0))
        return natively(lua, operation);
    calculate_on(lua, OP_DIV, 1, 2);
    push_floor(lua);
    if (operation == LUA_OPMOD) {
        calculate_on(lua, OP_MUL, -1, 2);
        calculate_on(lua, OP_SUB, 1, -1);
    }
    return 1;
}

// By squaring. The base is at 1, and becomes the last square.
static int power(lua_State *lua) {
    operand_make_plain(lua, 2);
    int whole = 0;
    lua_Integer exponent = lua_tointegerx(lua, 2, &whole);
    if (!whole || exponent > MOST_POWER || exponent < -MOST_POWER)
        return natively(lua, LUA_OPPOW);
    lua_pushnumber(lua, 1);
    lua_pushnumber(lua, 1);
    for (lua_Integer rest = llabs(exponent); rest > 0; rest /= 2) {
        if (rest % 2) {
            calculate_on(lua, OP_MUL, 4, 1);
            lua_replace(lua, 4);
        }
        if (rest > 1) {
            calculate_on(lua, OP_MUL, 1, 1);
            lua_replace(lua, 1);
        }
    }
    return exponent < 0 ? calculate(lua, OP_DIV) : 1;
}

static bool fits_an_integer(lua_State *lua, int operation) {
    lua_Integer a = lua_tointeger(lua, 1), b = lua_tointeger(lua, 2), result;
    if (operation == LUA_OPADD || operation == LUA_OPSUB)
        return !(operation == LUA_OPADD ? __builtin_add_overflow(a, b, &result)
                                        : __builtin_sub_overflow(a, b, &result));
    if (operation == LUA_OPMUL)
        return !__builtin_mul_overflow(a, b, &result);
    return operation == LUA_OPMOD || (operation == LUA_OPIDIV && b != -1);
}

// Lua's own arithmetic is right for integers that do not overflow, and for a float that has been
// rounded already, such as a square root. Floats that were typed stand for exact numbers.
static bool is_luas_own(lua_State *lua, int operation) {
    if (operand_is_size(lua, 1) || operand_is_size(lua, 2))
        return false;
    if (!tracer_of(lua)->exact || lua_type(lua, 1) != LUA_TNUMBER ||
        lua_type(lua, 2) != LUA_TNUMBER)
        return true;
    if (lua_isinteger(lua, 1) && lua_isinteger(lua, 2))
        return fits_an_integer(lua, operation);
    return !operand_was_typed(lua, 1) || !operand_was_typed(lua, 2);
}

static int arithmetic(lua_State *lua) {
    int operation = (int)lua_tointeger(lua, lua_upvalueindex(1));
    lua_settop(lua, 2);
    if (is_luas_own(lua, operation)) {
        lua_arith(lua, operation);
        return 1;
    }
    if (operation == LUA_OPPOW)
        return power(lua);
    if (operation == LUA_OPIDIV || operation == LUA_OPMOD)
        return divide_whole(lua, operation);
    return calculate(lua, operation == LUA_OPDIV ? OP_DIV : (Operation)operation);
}

static int bitwise(lua_State *lua) {
    int operation = (int)lua_tointeger(lua, lua_upvalueindex(1));
    operand_make_bits(lua, 1);
    operand_make_bits(lua, 2);
    lua_arith(lua, operation);
    return 1;
}

static int comparison(lua_State *lua) {
    Operation operation = (Operation)lua_tointeger(lua, lua_upvalueindex(1));
    lua_settop(lua, 2);
    bool sizes[] = {operand_is_size(lua, 1), operand_is_size(lua, 2)};
    bool numeric = (sizes[0] || sizes[1]) && (sizes[0] || lua_type(lua, 1) == LUA_TNUMBER) &&
                   (sizes[1] || lua_type(lua, 2) == LUA_TNUMBER);
    bool outcome = lua_rawequal(lua, 1, 2);
    if (numeric || operation == OP_LT || operation == OP_LE) {
        Operand a, b;
        operand_read_two(lua, &a, &b);
        outcome = holds(lua, operation == OP_NOT_EQ ? OP_EQ : operation, &a, &b);
    }
    lua_pushboolean(lua, outcome != (operation == OP_NOT_EQ));
    return 1;
}

// Where it can, a step with no branch: the largest of m loads would otherwise have 2^m paths.
static int extreme(lua_State *lua) {
    Operation operation = (Operation)lua_tointeger(lua, lua_upvalueindex(1));
    Operand a, b;
    operand_read_two(lua, &a, &b);
    if (a.finite && b.finite && (a.varies || b.varies) && !(a.form && a.form == b.form))
        return push_result(lua, operation, &a, &b);
    bool second = operation == OP_MIN ? holds(lua, OP_LT, &b, &a) : holds(lua, OP_LT, &a, &b);
    lua_pushvalue(lua, second ? -1 : -2);
    return 1;
}

static int negate(lua_State *lua) {
    lua_settop(lua, 1);
    lua_pushinteger(lua, -1);
    return calculate(lua, OP_MUL);
}

static int to_text(lua_State *lua) {
    operand_push_text(lua, 1);
    return 1;
}

static int join(lua_State *lua) {
    for (int i = 1; i <= 2; i++)
        if (operand_is_size(lua, i))
            operand_push_text(lua, i);
        else
            lua_pushvalue(lua, i);
    lua_concat(lua, 2);
    return 1;
}

static int is_size(lua_State *lua) {
    lua_pushboolean(lua, operand_is_size(lua, 1));
    return 1;
}

// A table or function gets its place in the order of `pairs` when it is first used as a key.
static int make_key(lua_State *lua) {
    make_plain(lua);
    if (lua_istable(lua, 1) || lua_isfunction(lua, 1)) {
        lua_getfield(lua, lua_upvalueindex(1), "enrol");
        lua_pushvalue(lua, 1);
        lua_call(lua, 1, 0);
    }
    return 1;
}

typedef struct {
    const char *name;
    lua_CFunction function;
    int operation;
} Entry;

static void install(lua_State *lua, const Entry *entry) {
    for (; entry->name; entry++) {
        lua_pushinteger(lua, entry->operation);
        lua_pushcclosure(lua, entry->function, 1);
        lua_setfield(lua, -2, entry->name);
    }
}

void number_install(lua_State *lua) {
    // clang-format off
    static const Entry functions[] = {
        {"add", arithmetic, LUA_OPADD}, {"sub", arithmetic, LUA_OPSUB},
        {"mul", arithmetic, LUA_OPMUL}, {"div", arithmetic, LUA_OPDIV},
        {"idiv", arithmetic, LUA_OPIDIV}, {"mod", arithmetic, LUA_OPMOD},
        {"pow", arithmetic, LUA_OPPOW},
        {"eq", comparison, OP_EQ}, {"ne", comparison, OP_NOT_EQ},
        {"min", extreme, OP_MIN}, {"max", extreme, OP_MAX},
        {"floor", push_floor, 0}, {"plain", make_plain, 0}, {"is_size", is_size, 0}, {0}};
    static const Entry methods[] = {
        {"__lt", comparison, OP_LT}, {"__le", comparison, OP_LE},
        {"__band", bitwise, LUA_OPBAND}, {"__bor", bitwise, LUA_OPBOR},
        {"__bxor", bitwise, LUA_OPBXOR}, {"__bnot", bitwise, LUA_OPBNOT},
        {"__shl", bitwise, LUA_OPSHL}, {"__shr", bitwise, LUA_OPSHR},
        {"__unm", negate, 0}, {"__concat", join, 0}, {"__tostring", to_text, 0}, {0}};
    // clang-format on
    _Static_assert(LUA_OPADD == OP_ADD && LUA_OPSUB == OP_SUB && LUA_OPMUL == OP_MUL, "as cast");
    install(lua, functions);
    lua_pushvalue(lua, -1);
    lua_pushcclosure(lua, make_key, 1);
    lua_setfield(lua, -2, "key");
    operand_push_type(lua);
    install(lua, methods);
    lua_pop(lua, 1);
}
