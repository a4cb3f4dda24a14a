// Clears its environment but for one variable, and runs a command of the shell's by the function that is named.
#define _GNU_SOURCE
#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define BY(name) (strcmp(words[1], #name) == 0)

int main(int count, char** words) {
  if (count != 3) return 2;
  char* arguments[] = {"sh", "-c", words[2], NULL};
  char* own[] = {"KEPT=given", NULL};
  clearenv();
  setenv("KEPT", "inherited", 1);
  if (BY(execve)) execve("/bin/sh", arguments, own);
  if (BY(execvpe)) execvpe("sh", arguments, own);
  if (BY(execle)) execle("/bin/sh", "sh", "-c", words[2], NULL, own);
  if (BY(fexecve)) fexecve(open("/bin/sh", O_RDONLY), arguments, own);
  if (BY(execveat)) execveat(AT_FDCWD, "/bin/sh", arguments, own, 0);
  if (BY(execv)) execv("/bin/sh", arguments);
  if (BY(execvp)) execvp("sh", arguments);
  if (BY(execl)) execl("/bin/sh", "sh", "-c", words[2], NULL);
  if (BY(execlp)) execlp("sh", "sh", "-c", words[2], NULL);
  int status = -1;
  pid_t child = 0;
  if (BY(posix_spawn)) posix_spawn(&child, "/bin/sh", NULL, NULL, arguments, own);
  if (BY(posix_spawnp)) posix_spawnp(&child, "sh", NULL, NULL, arguments, own);
  if (BY(vfork) && (child = vfork()) == 0) _exit(execve("/bin/sh", arguments, own));
  if (child > 0) waitpid(child, &status, 0);
  if (BY(system)) status = system(words[2]);
  if (BY(popen)) status = pclose(popen(words[2], "w"));
  return WEXITSTATUS(status);
}
