/* Included ahead of a solution whose heap checker is static, to give it a name outside the file. */
#pragma GCC system_header

void heapmark_checker(void) __attribute__((alias(LAB_CHECKER_NAME)));
