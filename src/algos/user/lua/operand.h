// Sizes as Lua holds them, and Lua's own numbers as exact ones.
#pragma once

#include "algos/user/lua/sandbox.h"
#include "algos/user/script/language.h"

enum { LITERAL_SLOTS = 64 };

typedef struct Tracer {
    bool exact;
    Path *path;     // null unless the call is traced
    uint64_t calls; // a size lives for one
    mpq_t operand[3], result;
    struct {
        double value;
        bool is_short;
        mpq_t number;
    } literals[LITERAL_SLOTS];
} Tracer;

void tracer_init(Tracer *tracer, bool exact);
void tracer_clear(Tracer *tracer);

// A size or a number on Lua's stack. It must stay where it is.
typedef struct {
    mpq_srcptr exact; // in an exact sandbox, if it is finite
    double rough;     // there, only roughly or by its sign
    bool finite, is_float;
    bool varies; // it depends on the inputs
    int node;    // if it does, and the call is traced
    // Ranked loads that have gone through the same steps share a form, and their ranks order them.
    uint64_t form; // 0 for any other number
    int rank;
    __mpq_struct view;
} Operand;

void operand_push_type(lua_State *lua); // the metatable of sizes
bool operand_is_size(lua_State *lua, int index);
bool operand_was_typed(lua_State *lua, int index); // a number that stands for a short exact one

// These fail on anything but a number. One of each side, 0 or 1, can be in use at a time.
void operand_read(lua_State *lua, int index, Operand *operand, int side);
void operand_read_two(lua_State *lua, Operand *a, Operand *b);          // from the top of the stack
void operand_of_whole(lua_State *lua, Operand *operand, int64_t whole); // a third side

// A constant becomes one of Lua's own numbers if that can stand for it.
void operand_push(lua_State *lua, const Operand *operand, bool as_float);
void operand_push_input(lua_State *lua, const Call *call, int index);

// A constant, unless it varies in a traced call.
int operand_node(lua_State *lua, const Operand *operand, Path *path);

// These take a size out of the path's sight, and leave any other value alone.
void operand_make_plain(lua_State *lua, int index); // an integer if it is one, else a float
void operand_make_bits(lua_State *lua, int index);  // a whole number modulo 2^64
void operand_push_text(lua_State *lua, int index);
