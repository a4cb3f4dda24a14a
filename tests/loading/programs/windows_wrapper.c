// A wrapper with an export of its own, and with access to ports.
void __stdcall grGlideInit(void) {}

unsigned __stdcall setConfig(unsigned flags) { return flags + 1; }

unsigned short __stdcall pioInWord(unsigned short port) { return port; }
