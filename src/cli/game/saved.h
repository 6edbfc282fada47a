// A campaign in a checkpoint. Every rank has every lemma, so the first rank's are all there are.
#pragma once

#include "cli/game/campaign.h"

void campaign_save(Campaign *campaign, bool last);

// Does nothing unless the run is being resumed.
bool campaign_restore(Campaign *campaign, Error *error);

void saved_put_number(Bytes *bytes, const mpq_t number);
void saved_take_number(Reader *reader, mpq_t number);
