#include "core/cluster.h"

#include "core/json_bytes.h"

#include <stdlib.h>
#include <string.h>

static int rank = 0, size = 1, local_size = 1;
static bool threads_allowed = true;

int cluster_rank(void) {
    return rank;
}

int cluster_size(void) {
    return size;
}

int cluster_local_size(void) {
    return local_size;
}

bool cluster_allows_threads(void) {
    return threads_allowed;
}

#ifdef ADVERSARY_MPI

#include "core/fatal.h"
#include "core/memory.h"

#include <mpi.h>
#include <stdio.h>
#include <unistd.h>

enum { VOTE = 1, BROADCAST = 2, EXCHANGE = 4, FINISH = 8, YES = 16 };
enum { PIECE_BYTES = 1 << 30, EAGER_POLLS = 2000, NAP_MICROSECONDS = 200 };

static bool started;

// Open MPI consults no handler while it starts: on a failure it has mpirun exit with 1, through its
// function of this name. A program's own definition precedes a library's.
int ompi_mpi_abort(MPI_Comm ranks, int code);
int ompi_mpi_abort(MPI_Comm ranks, int code) {
    fatal("MPI could not %s; check mpirun and its settings", started ? "go on" : "start");
}

// MPI's own handler would make the error's code the exit status.
static void on_error(MPI_Comm *ranks, int *code, ...) {
    char text[MPI_MAX_ERROR_STRING] = "";
    int length = 0;
    MPI_Error_string(*code, text, &length);
    fatal("MPI failed on rank %d: %s", rank, text);
}

// Started by hand, the program skips MPI, which would spawn a daemon for a cluster of one.
void cluster_start(void) {
    if (!getenv("OMPI_COMM_WORLD_SIZE") && !getenv("PMIX_RANK") && !getenv("PMI_RANK"))
        return;
    int provided = MPI_THREAD_SINGLE;
    if (MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided) != MPI_SUCCESS)
        fatal("MPI could not start; check mpirun and its settings");
    threads_allowed = provided >= MPI_THREAD_FUNNELED;
    MPI_Errhandler handler;
    MPI_Comm_create_errhandler(on_error, &handler);
    MPI_Comm_set_errhandler(MPI_COMM_WORLD, handler);
    MPI_Errhandler_free(&handler);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    MPI_Comm local;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, rank, MPI_INFO_NULL, &local);
    MPI_Comm_size(local, &local_size);
    MPI_Comm_free(&local);
    started = true;
}

// Every joint step begins with the ranks telling each other what they came for, so that one which
// has failed and is leaving cannot hang the rest. Returns the union of their flags.
static int meet(int flags) {
    int all = 0, done = 0;
    MPI_Request request;
    MPI_Iallreduce(&flags, &all, 1, MPI_INT, MPI_BOR, MPI_COMM_WORLD, &request);
    for (long polls = 0; !done; polls++) {
        if (polls > EAGER_POLLS) // MPI's own wait would spin on a core that a slower rank may need
            usleep(NAP_MICROSECONDS);
        MPI_Request_get_status(request, &done, MPI_STATUS_IGNORE);
    }
    MPI_Wait(&request, MPI_STATUS_IGNORE);
    if (flags == FINISH || (all & ~YES) == (flags & ~YES))
        return all;
    if (rank == 0)
        fputs("adversary: another rank stopped early, so this one stops too\n", stderr);
    fflush(NULL);
    MPI_Finalize();
    _Exit(2);
}

void cluster_finish(void) {
    if (!started)
        return;
    fflush(NULL); // mpirun kills every rank once one has exited with a status other than 0
    meet(FINISH);
    MPI_Finalize();
    started = false;
}

bool cluster_any(bool mine) {
    return size > 1 ? meet(VOTE | (mine ? YES : 0)) & YES : mine;
}

// Each rank's bytes go to all the others. With `everyone` false only the first rank sends.
static void spread(Bytes *parts, bool everyone) {
    if (size == 1)
        return;
    meet(everyone ? EXCHANGE : BROADCAST);
    uint64_t mine = parts[everyone ? rank : 0].size, *lengths = NEW(uint64_t, size);
    MPI_Allgather(&mine, 1, MPI_UINT64_T, lengths, 1, MPI_UINT64_T, MPI_COMM_WORLD);
    for (int root = 0; root < (everyone ? size : 1); root++) {
        Bytes *part = &parts[root];
        part->size = lengths[root];
        if (part->size > 0)
            part->data = reserve(part->data, &part->capacity, part->size, 1);
        for (size_t at = 0; at < part->size; at += PIECE_BYTES)
            MPI_Bcast(part->data + at, (int)MIN(part->size - at, PIECE_BYTES), MPI_BYTE, root,
                      MPI_COMM_WORLD);
    }
    free(lengths);
}

#else

void cluster_start(void) {}

void cluster_finish(void) {}

bool cluster_any(bool mine) {
    return mine;
}

static void spread(Bytes *parts, bool everyone) {}

#endif

void cluster_broadcast(Bytes *bytes) {
    spread(bytes, false);
}

int cluster_broadcast_int(int value) {
    Bytes bytes = {0};
    if (rank == 0)
        bytes_put_int(&bytes, value);
    cluster_broadcast(&bytes);
    Reader reader = bytes_reader(&bytes);
    value = (int)reader_int(&reader);
    bytes_clear(&bytes);
    return value;
}

void cluster_broadcast_json(json_t **json) {
    char *text = rank == 0 && *json ? json_dump_bytes(*json) : NULL;
    Bytes bytes = {0};
    if (text)
        bytes_put(&bytes, text, strlen(text));
    cluster_broadcast(&bytes);
    if (rank > 0 && bytes.size > 0)
        *json = json_load_bytes((const char *)bytes.data, bytes.size);
    bytes_clear(&bytes);
    free(text);
}

void cluster_exchange(const Bytes *mine, Bytes *all) {
    memset(all, 0, size * sizeof *all);
    if (mine->size > 0)
        bytes_put(&all[rank], mine->data, mine->size);
    spread(all, true);
}
