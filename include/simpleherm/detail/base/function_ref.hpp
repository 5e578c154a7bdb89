#pragma once

#include <type_traits>

namespace simpleherm::detail {

template <class Signature> class FunctionRef;

/// A borrowed callable: no allocation, and far less to compile than std::function.
template <class Return, class... Args> class FunctionRef<Return(Args...)> {
public:
    template <class Callable, std::enable_if_t<!std::is_same_v<Callable, FunctionRef>, int> = 0>
    FunctionRef(const Callable& callable)
        : object_(&callable), call_([](const void* object, Args... args) -> Return {
              return (*static_cast<const Callable*>(object))(args...);
          }) {}

    Return operator()(Args... args) const { return call_(object_, args...); }

private:
    const void* object_;
    Return (*call_)(const void*, Args...);
};

} // namespace simpleherm::detail
