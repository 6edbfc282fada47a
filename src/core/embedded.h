// The text of the source files in other languages; see cmake/embedded.cmake.
#pragma once

extern const char embedded_driver_lua[], embedded_library_lua[], embedded_memory_lua[];
extern const char embedded_driver_py[], embedded_loader_py[], embedded_sizes_py[],
    embedded_worker_py[];
extern const char embedded_common_js[], embedded_sequence_js[], embedded_strategy_js[],
    embedded_style_css[];
