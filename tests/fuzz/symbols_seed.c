/* Something for DWARF to describe: an inlined function, and one whose cold part lies apart. */
static inline int twice(const volatile int* value) { return *value + *value; }

__attribute__((cold, noinline)) int complain(const volatile int* value) { return *value; }

int draw(const volatile int* value) { return twice(value) > 2 ? complain(value) : twice(value); }
