/* Built with -m32. If it exits with 0, the machine runs 32-bit programs. */
int main(void)
{
    return 0;
}
