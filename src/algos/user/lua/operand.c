#include "algos/user/lua/operand.h"

#include "algos/user/literal.h"
#include "core/memory.h"
#include "core/pcg.h"

#include <lauxlib.h>
#include <math.h>
#include <string.h>

enum {
    MAX_LIMBS = 1 << 14,
    FREE_LIMBS = 128,    // a longer number costs a step for each byte
    CONSTANT_LIMBS = 32, // of a denominator; a longer constant is rounded
};

// Its digits follow it, so that Lua's collector and memory limit cover them.
typedef struct {
    double rough;
    uint64_t form, call; // `call` is 0 for a constant
    int node, rank;
    int numerator_size, denominator_size; // as GMP counts them
    mp_limb_t limbs[];
} Size;

void tracer_init(Tracer *tracer, bool exact) {
    *tracer = (Tracer){.exact = exact, .calls = 1};
    mpq_inits(tracer->operand[0], tracer->operand[1], tracer->operand[2], tracer->result, NULL);
    for (int i = 0; i < LITERAL_SLOTS; i++) {
        mpq_init(tracer->literals[i].number);
        tracer->literals[i].is_short = true;
    }
}

void tracer_clear(Tracer *tracer) {
    mpq_clears(tracer->operand[0], tracer->operand[1], tracer->operand[2], tracer->result, NULL);
    for (int i = 0; i < LITERAL_SLOTS; i++)
        mpq_clear(tracer->literals[i].number);
}

void operand_push_type(lua_State *lua) {
    Tracer *tracer = sandbox_of(lua)->tracer;
    luaL_newmetatable(lua, "number");
    lua_pushvalue(lua, -1);
    lua_rawsetp(lua, LUA_REGISTRYINDEX, tracer);
}

// A script can make no other userdata.
bool operand_is_size(lua_State *lua, int index) {
    return lua_type(lua, index) == LUA_TUSERDATA;
}

static size_t literal_slot(Tracer *tracer, double value) {
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    size_t slot = scramble(bits) % LITERAL_SLOTS;
    if (tracer->literals[slot].value != value) {
        tracer->literals[slot].value = value;
        literal_read(tracer->literals[slot].number, value);
        tracer->literals[slot].is_short = literal_is_short(tracer->literals[slot].number, value);
    }
    return slot;
}

bool operand_was_typed(lua_State *lua, int index) {
    Tracer *tracer = sandbox_of(lua)->tracer;
    double value = lua_tonumber(lua, index);
    return lua_isinteger(lua, index) ||
           (isfinite(value) && tracer->literals[literal_slot(tracer, value)].is_short);
}

static void read_size(lua_State *lua, const Size *size, Operand *operand) {
    if (size->call && size->call != sandbox_of(lua)->tracer->calls)
        luaL_error(lua, "this size was kept from an earlier call, but the function must be pure; "
                        "memory belongs in the `state` of assign");
    *operand = (Operand){.exact = &operand->view,
                         .rough = size->rough,
                         .finite = true,
                         .varies = size->call != 0,
                         .node = size->node,
                         .form = size->form,
                         .rank = size->rank};
    mpz_roinit_n(mpq_numref(&operand->view), size->limbs, size->numerator_size);
    mpz_roinit_n(mpq_denref(&operand->view), size->limbs + abs(size->numerator_size),
                 size->denominator_size);
}

void operand_read(lua_State *lua, int index, Operand *operand, int side) {
    if (operand_is_size(lua, index)) {
        read_size(lua, lua_touserdata(lua, index), operand);
        return;
    }
    if (lua_type(lua, index) != LUA_TNUMBER)
        luaL_error(lua, "a size meets a %s value where a number is needed",
                   luaL_typename(lua, index));
    Tracer *tracer = sandbox_of(lua)->tracer;
    double value = lua_tonumber(lua, index);
    *operand = (Operand){tracer->operand[side], value, isfinite(value),
                         .is_float = !lua_isinteger(lua, index)};
    if (tracer->exact && !operand->is_float)
        mpq_set_si(tracer->operand[side], lua_tointeger(lua, index), 1);
    else if (tracer->exact && operand->finite)
        mpq_set(tracer->operand[side], tracer->literals[literal_slot(tracer, value)].number);
}

void operand_read_two(lua_State *lua, Operand *a, Operand *b) {
    operand_read(lua, lua_gettop(lua) - 1, a, 0);
    operand_read(lua, lua_gettop(lua), b, 1);
}

void operand_of_whole(lua_State *lua, Operand *operand, int64_t whole) {
    mpq_ptr number = sandbox_of(lua)->tracer->operand[2];
    mpq_set_si(number, whole, 1);
    *operand = (Operand){number, (double)whole, .finite = true};
}

static bool push_as_luas_own(lua_State *lua, const Operand *constant, bool as_float) {
    Tracer *tracer = sandbox_of(lua)->tracer;
    int64_t whole = 0;
    double value = tracer->exact ? literal_nearest(constant->exact) : constant->rough;
    bool is_whole = tracer->exact
                        ? rational_to_int64(constant->exact, &whole)
                        : lua_numbertointeger(floor(value), &whole) && value == floor(value);
    bool is_float = !tracer->exact;
    if (tracer->exact && isfinite(value)) {
        size_t slot = literal_slot(tracer, value);
        is_float = mpq_equal(tracer->literals[slot].number, constant->exact);
        is_float &= tracer->literals[slot].is_short || constant->is_float;
    }
    if (is_whole && !(as_float && is_float))
        lua_pushinteger(lua, whole);
    else if (is_float)
        lua_pushnumber(lua, value);
    return is_whole || is_float;
}

void operand_push(lua_State *lua, const Operand *operand, bool as_float) {
    Tracer *tracer = sandbox_of(lua)->tracer;
    if (!operand->varies && push_as_luas_own(lua, operand, as_float))
        return;
    size_t above = tracer->exact ? mpz_size(mpq_numref(operand->exact)) : 0;
    size_t below = tracer->exact ? mpz_size(mpq_denref(operand->exact)) : 0;
    // Newton's method on constants, say, would double its digits at each turn.
    if (!operand->varies && below > CONSTANT_LIMBS) {
        lua_pushnumber(lua, literal_nearest(operand->exact));
        return;
    }
    if (above + below > MAX_LIMBS)
        luaL_error(lua, "its exact numbers pass the memory limit; is a loop endless?");
    if (above + below > FREE_LIMBS)
        sandbox_charge(lua, (int64_t)((above + below) * sizeof(mp_limb_t)));
    Size *size = lua_newuserdatauv(lua, sizeof *size + (above + below) * sizeof(mp_limb_t), 0);
    int sign = tracer->exact ? mpq_sgn(operand->exact) : 0;
    *size = (Size){.rough = tracer->exact ? sign : operand->rough,
                   .form = operand->form,
                   .call = operand->varies ? tracer->calls : 0,
                   .node = operand->node,
                   .rank = operand->rank,
                   .numerator_size = sign * (int)above,
                   .denominator_size = (int)below};
    for (size_t i = 0; i < above + below; i++)
        size->limbs[i] = i < above
                             ? mpz_getlimbn(mpq_numref(operand->exact), (mp_size_t)i)
                             : mpz_getlimbn(mpq_denref(operand->exact), (mp_size_t)(i - above));
    lua_rawgetp(lua, LUA_REGISTRYINDEX, tracer);
    lua_setmetatable(lua, -2);
}

void operand_push_input(lua_State *lua, const Call *call, int index) {
    Tracer *tracer = sandbox_of(lua)->tracer;
    Word value = call->inputs[index];
    if (call->exact)
        amount_to_mpq(tracer->result, value.exact);
    Operand input = {tracer->result, value.rough, .varies = true, .node = index, .rank = index};
    input.form = index >= INPUT_SPEEDS && index < INPUT_SPEEDS + call->ranked_loads;
    operand_push(lua, &input, false);
}

int operand_node(lua_State *lua, const Operand *operand, Path *path) {
    if (operand->varies && sandbox_of(lua)->tracer->path)
        return operand->node;
    return path_constant(path, path->exact ? (Word){.exact = amount_from_mpq(operand->exact)}
                                           : (Word){.rough = operand->rough});
}

static void read_unseen(lua_State *lua, int index, Operand *operand) {
    operand_read(lua, index, operand, 0);
    if (operand->varies && sandbox_of(lua)->tracer->path)
        path_escape(sandbox_of(lua)->tracer->path);
    operand->varies = false;
}

void operand_make_plain(lua_State *lua, int index) {
    if (!operand_is_size(lua, index))
        return;
    Operand size;
    read_unseen(lua, index, &size);
    if (!push_as_luas_own(lua, &size, false))
        lua_pushnumber(lua, literal_nearest(size.exact));
    lua_replace(lua, index);
}

void operand_make_bits(lua_State *lua, int index) {
    Operand size = {0};
    if (sandbox_of(lua)->tracer->exact && operand_is_size(lua, index))
        read_unseen(lua, index, &size);
    if (!size.exact || !rational_is_whole(size.exact)) {
        operand_make_plain(lua, index);
        return;
    }
    mp_limb_t low = mpz_getlimbn(mpq_numref(size.exact), 0);
    lua_pushinteger(lua, (lua_Integer)(mpq_sgn(size.exact) < 0 ? -low : low));
    lua_replace(lua, index);
}

void operand_push_text(lua_State *lua, int index) {
    Operand size;
    read_unseen(lua, index, &size);
    if (!sandbox_of(lua)->tracer->exact) {
        lua_pushfstring(lua, "%f", size.rough);
        return;
    }
    luaL_Buffer text;
    size_t room =
        mpz_sizeinbase(mpq_numref(size.exact), 10) + mpz_sizeinbase(mpq_denref(size.exact), 10) + 3;
    const char *digits = mpq_get_str(luaL_buffinitsize(lua, &text, room), 10, size.exact);
    luaL_pushresultsize(&text, strlen(digits));
}
