/* Settings of the C library's allocator, which are the program's to choose and not the library's.
 */
#ifndef APP_ALLOCATOR_H
#define APP_ALLOCATOR_H

void tune_allocator(void);

#endif
