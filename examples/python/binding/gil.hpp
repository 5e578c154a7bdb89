#pragma once

#include <nanobind/nanobind.h>

#include <chrono>
#include <thread>

// Python ends a daemon thread that asks for the GIL during its shutdown, by unwinding the stack. That would
// abort the process in a destructor, so such a thread waits for the exit instead, as Python's own do
// from 3.14 on.

namespace binding {

template <class Take> void take_gil(const Take& take) {
    try {
        take();
    } catch (...) {
        for (;;) {
            std::this_thread::sleep_for(std::chrono::hours(1));
        }
    }
}

class ReleasedGil {
public:
    ReleasedGil() : state_(PyEval_SaveThread()) {}
    ReleasedGil(const ReleasedGil&) = delete;
    ReleasedGil& operator=(const ReleasedGil&) = delete;
    ~ReleasedGil() {
        take_gil([&] { PyEval_RestoreThread(state_); });
    }

private:
    PyThreadState* state_;
};

/// Takes the GIL back for a while, on the thread that made this state.
class HeldGil {
public:
    explicit HeldGil(PyThreadState* state) {
        take_gil([&] { PyEval_RestoreThread(state); });
    }
    HeldGil(const HeldGil&) = delete;
    HeldGil& operator=(const HeldGil&) = delete;
    ~HeldGil() { PyEval_SaveThread(); }
};

template <class Work> auto without_gil(const Work& work) {
    const ReleasedGil released;
    return work();
}

} // namespace binding
