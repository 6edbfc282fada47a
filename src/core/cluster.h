// The processes of one run under mpirun. Without MPI there is one, and these do the obvious.
// Only the main thread calls them.
#pragma once

#include "core/bytes.h"

#include <jansson.h>

void cluster_start(void);

// A rank that fails may come here early: the others then end with status 2 rather than wait for it.
void cluster_finish(void);

int cluster_rank(void);
int cluster_size(void);
int cluster_local_size(void); // the ranks that share this computer's memory and cores
bool cluster_allows_threads(void);

// Every rank calls these together. `all` has one entry a rank, which the caller clears.
void cluster_exchange(const Bytes *mine, Bytes *all);
void cluster_broadcast(Bytes *bytes);       // from rank 0
void cluster_broadcast_json(json_t **json); // which may be null there, and is null elsewhere
int cluster_broadcast_int(int value);
bool cluster_any(bool mine);
