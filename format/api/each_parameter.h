// For turning the lines of an API's description into code.
#pragma once

// Applies `macro` to each (type, name) pair of an entry point, with commas between the results.
#define GLIDETRACE_EACH(macro, ...) __VA_OPT__(GLIDETRACE_RESCAN(GLIDETRACE_EACH_STEP(macro, __VA_ARGS__)))
#define GLIDETRACE_EACH_STEP(macro, pair, ...) \
  macro pair __VA_OPT__(, GLIDETRACE_EACH_AGAIN GLIDETRACE_PARENTHESES(macro, __VA_ARGS__))
#define GLIDETRACE_EACH_AGAIN() GLIDETRACE_EACH_STEP
// The same with nothing between them.
#define GLIDETRACE_ALL(macro, ...) __VA_OPT__(GLIDETRACE_RESCAN(GLIDETRACE_ALL_STEP(macro, __VA_ARGS__)))
#define GLIDETRACE_ALL_STEP(macro, pair, ...) \
  macro pair __VA_OPT__(GLIDETRACE_ALL_AGAIN GLIDETRACE_PARENTHESES(macro, __VA_ARGS__))
#define GLIDETRACE_ALL_AGAIN() GLIDETRACE_ALL_STEP

#define GLIDETRACE_PARENTHESES ()
#define GLIDETRACE_RESCAN(...) \
  GLIDETRACE_RESCAN4(GLIDETRACE_RESCAN4(GLIDETRACE_RESCAN4(GLIDETRACE_RESCAN4(__VA_ARGS__))))
#define GLIDETRACE_RESCAN4(...) GLIDETRACE_SAME(GLIDETRACE_SAME(GLIDETRACE_SAME(GLIDETRACE_SAME(__VA_ARGS__))))
#define GLIDETRACE_SAME(...) __VA_ARGS__
