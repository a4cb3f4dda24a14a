// An auditor that gives version 0 is unloaded without a word.
__attribute__((visibility("default"))) unsigned la_version(void) { return 0; }
