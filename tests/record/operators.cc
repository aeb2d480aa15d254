// Each form of new and delete, with sizes that nothing else in the process asks for.
#include <new>

int main()
{
    operator delete(operator new(1001), 1001);
    operator delete[](operator new[](1002));
    operator delete(operator new(1003, std::nothrow));
    operator delete(operator new(1024, std::align_val_t(256)), std::align_val_t(256));
}
