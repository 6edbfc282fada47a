// Signals that end a long run in good order.
#pragma once

// SIGINT, SIGTERM, SIGHUP and SIGUSR1 set stop_requested(). A closed pipe makes a write fail rather
// than end the process.
void signals_catch(void);
