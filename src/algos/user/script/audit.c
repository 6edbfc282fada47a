// Before an export: does the script, by itself, do what its recorded paths say?
#include "algos/user/script/play.h"

#include "core/memory.h"

enum { BRIEF_AUDIT_WORK = 4000, LEAST_AUDITED_JOBS = 8 }; // jobs times machines

static bool answers_alike(const ScriptPlayer *player, const Feed *feed, const Reply *reply,
                          const Outcome *outcome) {
    for (size_t job = 0; job < feed->count; job++)
        if (reply->machines[job] != outcome->machine[job] ||
            (feed->release &&
             !amount_eq(player->oracle.cells[reply->numbers[job]].exact, outcome->start[job])))
            return false;
    return true;
}

static int first_way(const ScriptPlayer *player, const Reply *reply) {
    int roll = 0;
    while (amount_le(player->oracle.cells[reply->numbers[roll]].exact, AMOUNT_ZERO))
        roll++;
    return roll;
}

// A copy that has just been loaded plays the input by itself. For a script that draws, that is the
// first outcome; samples are not audited, since they prove nothing.
bool script_audit(const Algorithm *algorithm, void *workspace, const Feed *whole,
                  const Outcome *outcome, Scrutiny scrutiny, Error *error) {
    ScriptPlayer *player = workspace;
    Script *script = algorithm->rule;
    if (whole->count == 0 || whole->setting.samples || outcome->unlisted)
        return true;
    // A search proves many inputs that are much alike, so ever fewer of them are looked at.
    unsigned earlier = scrutiny == SCRUTINY_BRIEF ? script->brief_audits++ : 0;
    if (earlier & (earlier - 1))
        return true;
    Feed feed = *whole;
    size_t brief = MAX(BRIEF_AUDIT_WORK / algorithm->problem.machines, LEAST_AUDITED_JOBS);
    if (scrutiny == SCRUTINY_BRIEF && script->function <= ASSIGN)
        feed.count = MIN(feed.count, brief);
    const Reply *reply = NULL;
    for (player->rolls.count = 0; !reply || reply->wants_roll;) {
        if (reply)
            indexes_append(&player->rolls, first_way(player, reply));
        Call call = pose_whole(player, &feed);
        call.fresh = !reply;
        reply = oracle_ask_script(&player->oracle, &call, error);
        if (!reply)
            return explain_whole(player, &feed, error);
    }
    if (!answers_alike(player, &feed, reply, outcome)) {
        error_set(error,
                  "%s: %s answered the same question in two ways, but must be a pure function. "
                  "Memory belongs in the `state` of assign, and chance in problem.choose",
                  script->source.name, function_names[script->function]);
        return explain_whole(player, &feed, error);
    }
    feed.count = MIN(feed.count, brief);
    if (script->view != VIEW_TRUE && !view_holds(player, &feed, script->view))
        script->view = VIEW_TRUE;
    return true;
}
