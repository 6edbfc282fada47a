#include "adversary/game/grid/lemmas.h"

#include "core/pcg.h"

#include <endian.h>
#include <math.h>

enum {
    FIRST_BUCKETS = 1 << 10,
    BUCKET_GROWTH = 4,
    MOST_A_BUCKET = 2, // on average; the search then pauses for the table to grow
    PREFETCH_BUCKETS = 32,
    GRADES = 512, // of weight
    GRADES_A_DOUBLING = 4,
    ALLOCATOR_BYTES = 16,
};

static size_t word_count(const Lemma *lemma) {
    return (size_t)MAX(lemma->clauses, 1) * (lemma->end - lemma->first);
}

static size_t bytes_of(const Lemma *lemma) {
    return sizeof(Lemma) + word_count(lemma) * sizeof(Word) + ALLOCATOR_BYTES;
}

Lemma *lemma_new(const Lemma *fields) {
    Lemma *lemma = reallocate(NULL, sizeof(Lemma) + word_count(fields) * sizeof(Word), 1);
    *lemma = *fields;
    return lemma;
}

static void new_buckets(Lemmas *lemmas, size_t count) {
    lemmas->buckets = allocate(count, sizeof *lemmas->buckets);
    pacer_charge(lemmas->pacer, (count - lemmas->bucket_count) * sizeof *lemmas->buckets);
    lemmas->bucket_count = count;
}

void lemmas_init(Lemmas *lemmas, Pacer *pacer) {
    *lemmas = (Lemmas){.pacer = pacer};
    new_buckets(lemmas, FIRST_BUCKETS);
}

static _Atomic(Lemma *) *bucket_of(const Lemmas *lemmas, uint64_t key) {
    return &lemmas->buckets[scramble(key) & (lemmas->bucket_count - 1)];
}

static void link_in(Lemmas *lemmas, Lemma *lemma) {
    _Atomic(Lemma *) *bucket = bucket_of(lemmas, lemma->key);
    lemma->next = *bucket;
    while (!atomic_compare_exchange_weak(bucket, &lemma->next, lemma)) {
    }
}

void lemmas_add(Lemmas *lemmas, Lemma *lemma) {
    lemmas->bytes += bytes_of(lemma);
    pacer_charge(lemmas->pacer, bytes_of(lemma));
    if (++lemmas->count > MOST_A_BUCKET * lemmas->bucket_count)
        pacer_pause(lemmas->pacer);
    link_in(lemmas, lemma);
}

static bool holds(const Lemma *lemma, Set packings, int min_move) {
    if (!lemma_is_win(lemma))
        return lemma->min_move <= min_move && !sets_meet(lemma_set(lemma, 0), packings);
    for (int i = 0; i < lemma->clauses; i++)
        if (!sets_meet(lemma_set(lemma, i), packings))
            return false;
    return true;
}

const Lemma *lemmas_find(const Lemmas *lemmas, uint64_t key, Set packings, int min_move) {
    for (const Lemma *lemma = *bucket_of(lemmas, key); lemma; lemma = lemma->next)
        if (lemma->key == key && holds(lemma, packings, min_move))
            return lemma;
    return NULL;
}

const Lemma *lemmas_lightest_win(const Lemmas *lemmas, uint64_t key, Set packings) {
    const Lemma *best = NULL;
    for (const Lemma *lemma = *bucket_of(lemmas, key); lemma; lemma = lemma->next)
        if (lemma->key == key && lemma_is_win(lemma) && (!best || lemma->weight < best->weight) &&
            holds(lemma, packings, 0))
            best = lemma;
    return best;
}

bool lemmas_any_win(const Lemmas *lemmas, uint64_t key) {
    const Lemma *lemma = *bucket_of(lemmas, key);
    while (lemma && (lemma->key != key || !lemma_is_win(lemma)))
        lemma = lemma->next;
    return lemma;
}

// For walks over the whole table, which would otherwise wait for memory at every lemma.
static Lemma *first_in(const Lemmas *lemmas, size_t bucket) {
    _Atomic(Lemma *) *buckets = lemmas->buckets;
    size_t count = lemmas->bucket_count;
    if (bucket + PREFETCH_BUCKETS < count) {
        __builtin_prefetch(buckets[bucket + PREFETCH_BUCKETS]);
        const Lemma *nearer = buckets[bucket + PREFETCH_BUCKETS / 2];
        __builtin_prefetch(nearer ? nearer->next : NULL);
    }
    return buckets[bucket];
}

void lemmas_maintain(Lemmas *lemmas, int threads) {
    if (lemmas->count <= lemmas->bucket_count)
        return;
    _Atomic(Lemma *) *old = lemmas->buckets;
    size_t old_count = lemmas->bucket_count, count = BUCKET_GROWTH * old_count;
    while (count < lemmas->count)
        count *= 2;
    new_buckets(lemmas, count);
#pragma omp parallel for num_threads(threads) if (old_count > FIRST_BUCKETS)
    for (size_t i = 0; i < old_count; i++)
        for (Lemma *lemma = old[i], *next; lemma; lemma = next) {
            next = lemma->next;
            link_in(lemmas, lemma);
        }
    free(old);
}

// Lemmas in one grade have weights within a fifth of each other.
static int grade_of(const Lemma *lemma) {
    return (int)fminf(GRADES_A_DOUBLING * log2f(lemma->weight), GRADES - 1);
}

// The lemmas above a grade, and so many bytes of that grade, make up a budget.
typedef struct {
    int grade;
    size_t spare;
} Cut;

static const Cut KEEP_ALL = {-1, 0}, KEEP_NONE = {GRADES, 0};

static Cut cut_at(const Lemmas *lemmas, size_t budget) {
    if (lemmas->bytes <= budget)
        return KEEP_ALL;
    size_t bytes[GRADES] = {0};
    for (size_t i = 0; i < lemmas->bucket_count; i++)
        for (const Lemma *lemma = first_in(lemmas, i); lemma; lemma = lemma->next)
            bytes[grade_of(lemma)] += bytes_of(lemma);
    Cut cut = {GRADES - 1, budget};
    for (; cut.grade > 0 && bytes[cut.grade] <= cut.spare; cut.grade--)
        cut.spare -= bytes[cut.grade];
    return cut;
}

static bool makes_cut(const Lemma *lemma, Cut *cut) {
    int grade = grade_of(lemma);
    if (grade != cut->grade || bytes_of(lemma) > cut->spare)
        return grade > cut->grade;
    cut->spare -= bytes_of(lemma);
    return true;
}

static void keep_only(Lemmas *lemmas, Cut cut, bool defences) {
    size_t count = 0, bytes = 0;
    for (size_t i = 0; i < lemmas->bucket_count; i++) {
        Lemma *kept = NULL, **end = &kept;
        for (Lemma *lemma = first_in(lemmas, i), *next; lemma; lemma = next) {
            next = lemma->next;
            if ((lemma_is_win(lemma) || defences) && makes_cut(lemma, &cut)) {
                count++;
                bytes += bytes_of(lemma);
                *end = lemma;
                end = &lemma->next;
            } else {
                free(lemma);
            }
        }
        *end = NULL;
        atomic_store_explicit(&lemmas->buckets[i], kept, memory_order_relaxed);
    }
    pacer_refund(lemmas->pacer, lemmas->bytes - bytes);
    lemmas->count = count;
    lemmas->bytes = bytes;
}

void lemmas_drop_defences(Lemmas *lemmas) {
    keep_only(lemmas, KEEP_ALL, false);
}

void lemmas_shrink(Lemmas *lemmas, size_t bytes) {
    keep_only(lemmas, cut_at(lemmas, bytes), true);
}

void lemmas_clear(Lemmas *lemmas) {
    keep_only(lemmas, KEEP_NONE, false);
    free(lemmas->buckets);
}

void lemma_write(const Lemma *lemma, Bytes *bytes) {
    int64_t fields[] = {(int64_t)lemma->key, lemma->clauses, lemma->move, lemma->first, lemma->end};
    for (size_t i = 0; i < LENGTH(fields); i++)
        bytes_put_int(bytes, fields[i]);
    bytes_put_double(bytes, lemma->weight);
    if (BYTE_ORDER == LITTLE_ENDIAN)
        bytes_put(bytes, lemma->word, word_count(lemma) * sizeof(Word));
    for (size_t i = 0; BYTE_ORDER != LITTLE_ENDIAN && i < word_count(lemma); i++)
        bytes_put(bytes, &(Word){htole64(lemma->word[i])}, sizeof(Word));
}

void lemmas_write(const Lemmas *lemmas, Bytes *bytes, size_t most) {
    Cut cut = cut_at(lemmas, most);
    for (size_t i = 0; i < lemmas->bucket_count; i++)
        for (const Lemma *lemma = first_in(lemmas, i); lemma; lemma = lemma->next)
            if (makes_cut(lemma, &cut))
                lemma_write(lemma, bytes);
}

bool lemmas_read(Lemmas *lemmas, Reader *reader, int size_count) {
    while (reader->at < reader->end) {
        Lemma fields = {.key = (uint64_t)reader_int(reader)};
        fields.clauses = reader_int_in(reader, 0, INT32_MAX);
        if (lemma_is_win(&fields))
            fields.move = reader_int_in(reader, 0, size_count - 1);
        else
            fields.min_move = reader_int_in(reader, 0, size_count);
        fields.first = reader_int_in(reader, 0, INT32_MAX);
        fields.end = reader_int_in(reader, fields.first, INT32_MAX);
        fields.weight = fmaxf((float)reader_double(reader), 1);
        if (reader->failed ||
            word_count(&fields) > (size_t)(reader->end - reader->at) / sizeof(Word))
            return false;
        Lemma *lemma = lemma_new(&fields);
        reader_take(reader, lemma->word, word_count(lemma) * sizeof(Word));
        for (size_t i = 0; i < word_count(lemma); i++)
            lemma->word[i] = le64toh(lemma->word[i]);
        lemmas_add(lemmas, lemma);
        lemmas_maintain(lemmas, 1);
    }
    return true;
}
