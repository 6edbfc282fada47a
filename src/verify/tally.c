#include "verify/tally.h"

#include "core/memory.h"
#include "core/pcg.h"

enum { FIRST_SLOTS = 64, GROWTH = 4 }; // powers of two

typedef struct TallySlot {
    mpq_srcptr number; // null in an empty slot
    uint64_t hash;
    int64_t count;
} Slot;

static uint64_t hash_whole(uint64_t hash, mpz_srcptr whole) {
    for (size_t i = 0; i < mpz_size(whole); i++)
        hash = scramble(hash + mpz_getlimbn(whole, (mp_size_t)i));
    return hash;
}

// The hash only says where to look: numbers count as the same if they are equal.
static Slot *slot_of(const Tally *tally, mpq_srcptr number, uint64_t hash) {
    for (uint64_t at = hash;; at++) {
        Slot *slot = &tally->slots[at & (tally->capacity - 1)];
        if (!slot->number || (slot->hash == hash && mpq_equal(slot->number, number)))
            return slot;
    }
}

static void grow(Tally *tally) {
    Tally old = *tally;
    tally->capacity = MAX(GROWTH * old.capacity, FIRST_SLOTS);
    tally->slots = NEW(Slot, tally->capacity);
    for (size_t i = 0; i < old.capacity; i++)
        if (old.slots[i].number)
            *slot_of(tally, old.slots[i].number, old.slots[i].hash) = old.slots[i];
    free(old.slots);
}

void tally_add(Tally *tally, const Numbers *numbers, int times) {
    for (size_t i = 0; i < numbers->count; i++) {
        if (2 * tally->used >= tally->capacity)
            grow(tally);
        mpq_srcptr number = numbers->at[i];
        uint64_t hash = hash_whole(hash_whole(0, mpq_numref(number)), mpq_denref(number));
        Slot *slot = slot_of(tally, number, hash);
        tally->used += !slot->number;
        tally->uneven -= slot->count != 0;
        *slot = (Slot){number, hash, slot->count + times};
        tally->uneven += slot->count != 0;
    }
}

bool tally_close(Tally *tally) {
    bool even = !tally->uneven;
    free(tally->slots);
    *tally = (Tally){0};
    return even;
}
