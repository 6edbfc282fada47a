#include "algos/user/lua/number.h"

#include "algos/user/literal.h"
#include "algos/user/lua/sandbox.h"
#include "core/memory.h"
#include "core/pcg.h"

#include <lauxlib.h>
#include <math.h>
#include <string.h>

#define TYPE_NAME "size"
enum { MAX_EXACT_POWER = 64, BYTES_BESIDE_LIMBS = 96 };

typedef struct {
    Amount exact;
    Operand rough; // of an exact number, only a value that is infinite or NaN counts
    uint64_t call;
} Number;

static const Number *as_ours(lua_State *lua, int index) {
    if (lua_type(lua, index) != LUA_TUSERDATA || !lua_getmetatable(lua, index))
        return NULL;
    const Sandbox *sandbox = sandbox_of(lua);
    bool ours = lua_topointer(lua, -1) == sandbox->number_type;
    lua_pop(lua, 1);
    const Number *number = ours ? lua_touserdata(lua, index) : NULL;
    if (number && number->call != sandbox->call)
        luaL_error(lua, "this size was kept from an earlier call, but place must be a pure "
                        "function; use exec:COMMAND for an algorithm with memory");
    return number;
}

static void push(lua_State *lua, Amount exact, Operand rough) {
    Number *number = lua_newuserdatauv(lua, sizeof *number, 0);
    *number = (Number){exact, rough, sandbox_of(lua)->call};
    lua_rawgetp(lua, LUA_REGISTRYINDEX, sandbox_of(lua));
    lua_setmetatable(lua, -2);
}

void number_push(lua_State *lua, Amount amount, int cell) {
    push(lua, amount, (Operand){cell, sandbox_of(lua)->recording ? amount_to_double(amount) : 0});
}

// Promoted values stay on the thread's stack until the call ends, so each is paid for.
static Amount charged(lua_State *lua, Amount amount) {
    if (amount_is_small(amount))
        return amount;
    mpq_ptr value = sandbox_of(lua)->scratch;
    amount_to_mpq(value, amount);
    size_t limbs = mpz_size(mpq_numref(value)) + mpz_size(mpq_denref(value));
    sandbox_charge_number(lua, BYTES_BESIDE_LIMBS + limbs * sizeof(mp_limb_t));
    return amount;
}

static int push_exact(lua_State *lua, Amount amount) {
    number_push(lua, charged(lua, amount), -1);
    return 1;
}

static Amount read_float(Sandbox *sandbox, double value) {
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    size_t slot = scramble(bits) % LITERAL_SLOTS;
    if (sandbox->literals[slot].value != value) {
        sandbox->literals[slot].value = value;
        literal_read(sandbox->literals[slot].number, value);
    }
    return amount_from_mpq(sandbox->literals[slot].number);
}

static Number operand(lua_State *lua, int index) {
    const Number *ours = as_ours(lua, index);
    if (ours)
        return *ours;
    if (lua_type(lua, index) != LUA_TNUMBER)
        luaL_error(lua, "a size meets a %s value where a number is needed",
                   luaL_typename(lua, index));
    Sandbox *sandbox = sandbox_of(lua);
    Number number = {.rough = {-1, lua_tonumber(lua, index)}};
    if (sandbox->recording || !isfinite(number.rough.value))
        return number;
    number.exact =
        charged(lua, lua_isinteger(lua, index) ? amount_of(lua_tointeger(lua, index))
                                               : read_float(sandbox, number.rough.value));
    return number;
}

// For what a tree of decisions cannot hold. The caller then runs the script on plain floats.
static void end_recording(lua_State *lua) {
    if (sandbox_of(lua)->recording)
        luaL_error(lua, "not recorded");
}

static Operand record(lua_State *lua, StepKind kind, Number a, Number b) {
    Operand result;
    if (!decisions_step(sandbox_of(lua)->recording, kind, a.rough, b.rough, &result))
        end_recording(lua);
    return result;
}

static bool both_finite(Number a, Number b) {
    return isfinite(a.rough.value) && isfinite(b.rough.value);
}

// Beside an infinity or over zero, only the sign of a finite number matters.
static double sign_or_infinity(Number a) {
    if (!isfinite(a.rough.value))
        return a.rough.value;
    return amount_lt(AMOUNT_ZERO, a.exact) ? 1 : amount_lt(a.exact, AMOUNT_ZERO) ? -1 : 0;
}

static int push_result(lua_State *lua, StepKind kind, Number a, Number b) {
    static Amount (*const exact[])(Amount, Amount) = {amount_add, amount_sub, amount_mul,
                                                      amount_div};
    if (sandbox_of(lua)->recording)
        push(lua, AMOUNT_ZERO, record(lua, kind, a, b));
    else if (!both_finite(a, b) || (kind == STEP_DIV && sign_or_infinity(b) == 0))
        lua_pushnumber(lua, step_apply(kind, sign_or_infinity(a), sign_or_infinity(b)));
    else
        push_exact(lua, exact[kind](a.exact, b.exact));
    return 1;
}

static bool holds(lua_State *lua, StepKind kind, Number a, Number b) {
    if (sandbox_of(lua)->recording)
        return record(lua, kind, a, b).value != 0;
    if (!both_finite(a, b))
        return step_apply(kind, a.rough.value, b.rough.value) != 0;
    if (kind == STEP_EQ)
        return amount_eq(a.exact, b.exact);
    return kind == STEP_LT ? amount_lt(a.exact, b.exact) : amount_le(a.exact, b.exact);
}

// a < b, for min, max and abs, whose value is the same on both sides of a tie.
static bool is_below(lua_State *lua, Number a, Number b) {
    if (sandbox_of(lua)->recording || !both_finite(a, b))
        return holds(lua, STEP_LT, a, b);
    return !amount_sorts_before(b.exact, a.exact);
}

bool number_equal(lua_State *lua, int left, int right) {
    bool left_ours = as_ours(lua, left), right_ours = as_ours(lua, right);
    if ((left_ours && (right_ours || lua_type(lua, right) == LUA_TNUMBER)) ||
        (right_ours && lua_type(lua, left) == LUA_TNUMBER))
        return holds(lua, STEP_EQ, operand(lua, left), operand(lua, right));
    return lua_rawequal(lua, left, right);
}

static int on_operator(lua_State *lua) {
    StepKind kind = (StepKind)lua_tointeger(lua, lua_upvalueindex(1));
    Number a = operand(lua, 1), b = operand(lua, 2);
    if (kind < STEP_LT)
        return push_result(lua, kind, a, b);
    lua_pushboolean(lua, holds(lua, kind, a, b));
    return 1;
}

static int negate(lua_State *lua) {
    return push_result(lua, STEP_MUL, operand(lua, 1), (Number){amount_of(-1), {-1, -1}, 0});
}

static Amount floor_of(lua_State *lua, Amount amount) {
    mpq_ptr value = sandbox_of(lua)->scratch;
    amount_to_mpq(value, amount);
    mpz_fdiv_q(mpq_numref(value), mpq_numref(value), mpq_denref(value));
    mpz_set_ui(mpq_denref(value), 1);
    Amount whole = amount_from_mpq(value);
    // The answers are known. Asking puts the two bounds on the tape, if there is one.
    (void)amount_le(whole, amount);
    (void)amount_lt(amount, amount_add(whole, AMOUNT_ONE));
    return charged(lua, whole);
}

// A plain integer where one can hold it, so that it can index a table.
static int push_whole(lua_State *lua, Amount whole) {
    if (!amount_is_small(whole))
        return push_exact(lua, whole);
    lua_pushinteger(lua, amount_small(whole));
    return 1;
}

static void make_floats(lua_State *lua) {
    for (int i = 1; i <= lua_gettop(lua); i++) {
        const Number *ours = as_ours(lua, i);
        if (!ours)
            continue;
        end_recording(lua);
        lua_pushnumber(lua, amount_to_double(ours->exact));
        lua_replace(lua, i);
    }
}

static int in_floats(lua_State *lua, int operation) {
    make_floats(lua);
    lua_arith(lua, operation);
    return 1;
}

static int divide_whole(lua_State *lua, int operation) {
    end_recording(lua);
    Number a = operand(lua, 1), b = operand(lua, 2);
    if (!both_finite(a, b) || sign_or_infinity(b) == 0)
        return in_floats(lua, operation);
    Amount quotient = floor_of(lua, amount_div(a.exact, b.exact));
    if (operation == LUA_OPIDIV)
        return push_whole(lua, quotient);
    return push_exact(lua, amount_sub(a.exact, amount_mul(quotient, b.exact)));
}

static int quotient(lua_State *lua) {
    return divide_whole(lua, LUA_OPIDIV);
}

static int modulo(lua_State *lua) {
    return divide_whole(lua, LUA_OPMOD);
}

static int power(lua_State *lua) {
    end_recording(lua);
    Number base = operand(lua, 1);
    int whole;
    lua_Integer exponent = lua_tointegerx(lua, 2, &whole);
    if (!whole || exponent < 0 || exponent > MAX_EXACT_POWER)
        return in_floats(lua, LUA_OPPOW);
    Amount product = AMOUNT_ONE;
    for (; exponent > 0; exponent--)
        product = charged(lua, amount_mul(product, base.exact));
    return push_exact(lua, product);
}

static int to_text(lua_State *lua) {
    end_recording(lua);
    mpq_ptr value = sandbox_of(lua)->scratch;
    amount_to_mpq(value, operand(lua, 1).exact);
    char text[256];
    gmp_snprintf(text, sizeof text, "%Qd", value);
    lua_pushstring(lua, text);
    return 1;
}

static int join(lua_State *lua) {
    luaL_tolstring(lua, 1, NULL);
    luaL_tolstring(lua, 2, NULL);
    lua_concat(lua, 2);
    return 1;
}

static int extreme(lua_State *lua, bool largest) {
    int best = 1;
    luaL_checkany(lua, 1);
    for (int i = 2; i <= lua_gettop(lua); i++) {
        int low = largest ? best : i, high = largest ? i : best;
        if (as_ours(lua, low) || as_ours(lua, high)
                ? is_below(lua, operand(lua, low), operand(lua, high))
                : lua_compare(lua, low, high, LUA_OPLT))
            best = i;
    }
    lua_pushvalue(lua, best);
    return 1;
}

static int math_min(lua_State *lua) {
    return extreme(lua, false);
}

static int math_max(lua_State *lua) {
    return extreme(lua, true);
}

static int math_abs(lua_State *lua) {
    if (!as_ours(lua, 1))
        return sandbox_call_wrapped(lua);
    lua_settop(lua, 1);
    return is_below(lua, operand(lua, 1), (Number){.rough.cell = -1}) ? negate(lua) : 1;
}

// The ceiling is the floor, mirrored.
static int round_toward(lua_State *lua, int sign) {
    if (!as_ours(lua, 1))
        return sandbox_call_wrapped(lua);
    end_recording(lua);
    Amount whole = floor_of(lua, amount_times(operand(lua, 1).exact, sign));
    return push_whole(lua, amount_times(whole, sign));
}

static int math_floor(lua_State *lua) {
    return round_toward(lua, 1);
}

static int math_ceil(lua_State *lua) {
    return round_toward(lua, -1);
}

static int with_floats(lua_State *lua) {
    make_floats(lua);
    return sandbox_call_wrapped(lua);
}

static int type_name(lua_State *lua) {
    if (!as_ours(lua, 1))
        return sandbox_call_wrapped(lua);
    lua_pushliteral(lua, "number");
    return 1;
}

static int to_number(lua_State *lua) {
    if (!as_ours(lua, 1))
        return sandbox_call_wrapped(lua);
    lua_settop(lua, 1);
    return 1;
}

static void define_type(lua_State *lua) {
    static const char *const operators[] = {"__add", "__sub", "__mul", "__div",
                                            "__lt",  "__le",  "__eq"};
    static const luaL_Reg others[] = {
        {"__unm", negate},  {"__idiv", quotient},    {"__mod", modulo}, {"__pow", power},
        {"__concat", join}, {"__tostring", to_text}, {NULL, NULL}};
    luaL_newmetatable(lua, TYPE_NAME);
    for (int kind = 0; kind < (int)LENGTH(operators); kind++) {
        lua_pushinteger(lua, kind);
        lua_pushcclosure(lua, on_operator, 1);
        lua_setfield(lua, -2, operators[kind]);
    }
    luaL_setfuncs(lua, others, 0);
    sandbox_of(lua)->number_type = lua_topointer(lua, -1);
    lua_rawsetp(lua, LUA_REGISTRYINDEX, sandbox_of(lua));
}

void number_install(lua_State *lua) {
    static const char *const inexact[] = {"acos", "asin", "atan", "cos",  "exp", "fmod",     "log",
                                          "modf", "sin",  "sqrt", "type", "tan", "tointeger"};
    define_type(lua);
    lua_pushglobaltable(lua);
    sandbox_wrap(lua, "type", type_name);
    sandbox_wrap(lua, "tonumber", to_number);
    lua_getglobal(lua, "string");
    sandbox_wrap(lua, "format", with_floats);
    lua_getglobal(lua, "math");
    sandbox_wrap(lua, "min", math_min);
    sandbox_wrap(lua, "max", math_max);
    sandbox_wrap(lua, "abs", math_abs);
    sandbox_wrap(lua, "floor", math_floor);
    sandbox_wrap(lua, "ceil", math_ceil);
    for (size_t i = 0; i < LENGTH(inexact); i++)
        sandbox_wrap(lua, inexact[i], with_floats);
    lua_pop(lua, 3);
}
