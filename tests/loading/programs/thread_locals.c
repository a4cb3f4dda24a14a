// A library with as much thread-local storage as a sanitiser's.
_Thread_local char much[500000];

char* use_much(void) { return much; }
