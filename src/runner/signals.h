// Signals that end a long run in good order.
#pragma once

// SIGINT, SIGTERM, SIGHUP and SIGUSR1 set stop_requested(). A closed pipe makes a write fail rather
// than end the process.
void signals_catch(void);

// At that moment the process ends with a message and status 3, since reading a huge file, say,
// cannot be cut short in any other way. 0 calls that off, as a command must once it has a result.
void signals_end_at(double moment);
