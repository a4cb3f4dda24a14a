// Tells whether the thread-local storage of its libraries is there without being allocated at its first use.
#define _GNU_SOURCE
#include <link.h>
#include <pthread.h>
#include <stdio.h>

char* __cxa_get_globals(void);

static int count_missing(struct dl_phdr_info* object, size_t size, void* missing) {
  *(int*)missing += object->dlpi_tls_modid != 0 && object->dlpi_tls_data == NULL;
  return 0;
}

// Static storage is at the same distance from every thread.
static void* distance(void* nothing) { return (void*)(__cxa_get_globals() - (char*)pthread_self()); }

int main(void) {
  int missing = 0;
  dl_iterate_phdr(count_missing, &missing);
  pthread_t thread;
  void* other = NULL;
  pthread_create(&thread, NULL, distance, NULL);
  pthread_join(thread, &other);
  printf("%d missing, libstdc++'s is %s\n", missing, other == distance(NULL) ? "static" : "allocated");
  return 0;
}
