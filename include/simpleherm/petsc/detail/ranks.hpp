#pragma once

#include <simpleherm/detail/base/team.hpp>

#include <petscsys.h>

#include <numeric>
#include <stdexcept>
#include <vector>

namespace simpleherm::detail {

static_assert(std::is_same_v<PetscReal, double>, "PETSc must be built in double precision");

/// PETSC_SUCCESS, which releases before 3.19 lack.
inline constexpr PetscErrorCode petsc_success = {};

/// Takes a code of PETSc's or of MPI's. Strict builds of PETSc keep the two types apart.
template <class Code> void checked_call(Code code) {
    if (static_cast<int>(code) != 0) {
        const char* cause = nullptr;
        static_cast<void>(PetscErrorMessage(static_cast<PetscErrorCode>(code), &cause, nullptr));
        throw std::runtime_error(text({"PETSc or MPI failed: ", cause != nullptr ? cause : "", " (code ",
                                       static_cast<int>(code), ")"}));
    }
}

/// Destroys one of PETSc's objects with its owner.
template <class Handle, PetscErrorCode (*Destroy)(Handle*)> class Owned {
public:
    Owned() = default;
    Owned(const Owned&) = delete;
    Owned& operator=(const Owned&) = delete;
    ~Owned() { static_cast<void>(Destroy(&handle_)); }

    Handle* place() { return &handle_; }
    operator Handle() const { return handle_; }

private:
    Handle handle_ = nullptr;
};

/// The ranks of one communicator. Every function here is collective.
class Ranks final : public Communicator {
public:
    explicit Ranks(MPI_Comm comm) : comm_(comm) {
        checked_call(MPI_Comm_rank(comm, &rank_));
        checked_call(MPI_Comm_size(comm, &count_));
    }

    [[nodiscard]] MPI_Comm comm() const { return comm_; }
    [[nodiscard]] int rank() const { return rank_; }
    [[nodiscard]] int count() const { return count_; }
    [[nodiscard]] Team team() const { return {1, this}; }

    void sum(double* values, Index count) const override {
        checked_call(
            MPI_Allreduce(MPI_IN_PLACE, values, static_cast<int>(count), MPI_DOUBLE, MPI_SUM, comm_));
    }

    [[nodiscard]] std::vector<double> gather(const std::vector<double>& own) const override {
        return to_all(own);
    }

    [[nodiscard]] bool any(bool holds) const { return team().sum(holds ? 1 : 0) > 0; }

    /// What all ranks hold, one after another.
    template <class Record> [[nodiscard]] std::vector<Record> to_all(const std::vector<Record>& own) const {
        return exchange(std::vector<std::vector<Record>>(static_cast<std::size_t>(count_), own));
    }

    /// Sends each rank its records, and returns those that were sent here, in the order of their senders. MPI
    /// counts
    /// in ints, so they go in messages of at most `most_records`.
    template <class Record>
    [[nodiscard]] std::vector<Record> exchange(std::vector<std::vector<Record>> outgoing,
                                               std::int64_t most_records = std::int64_t{1} << 26U) const {
        static_assert(std::is_trivially_copyable_v<Record>);
        std::vector<std::int64_t> to_send(outgoing.size());
        std::transform(
            outgoing.begin(), outgoing.end(), to_send.begin(),
            [](const std::vector<Record>& part) { return static_cast<std::int64_t>(part.size()); });
        std::vector<std::int64_t> to_receive(outgoing.size());
        checked_call(MPI_Alltoall(to_send.data(), 1, MPI_INT64_T, to_receive.data(), 1, MPI_INT64_T, comm_));
        std::vector<Record> incoming(
            static_cast<std::size_t>(std::accumulate(to_receive.begin(), to_receive.end(), std::int64_t{0})));
        MPI_Datatype type = MPI_DATATYPE_NULL;
        checked_call(MPI_Type_contiguous(sizeof(Record), MPI_BYTE, &type));
        checked_call(MPI_Type_commit(&type));
        MPI_Comm messages = MPI_COMM_NULL; // PETSc's own, where no message of a host program can be met.
        int tag = 0;
        checked_call(PetscCommDuplicate(comm_, &messages, &tag));
        std::vector<MPI_Request> requests;
        const auto post = [&](auto call, Record* first, std::int64_t count, int rank) {
            for (std::int64_t at = 0; at < count; at += most_records) {
                checked_call(call(first + at, static_cast<int>(std::min(most_records, count - at)), type,
                                  rank, tag, messages, &requests.emplace_back()));
            }
        };
        Record* place = incoming.data();
        for (int rank = 0; rank < count_; ++rank) {
            post(MPI_Irecv, place, to_receive.data()[rank], rank);
            post(MPI_Isend, outgoing.data()[rank].data(), to_send.data()[rank], rank);
            place += to_receive.data()[rank];
        }
        checked_call(MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE));
        checked_call(MPI_Type_free(&type));
        checked_call(PetscCommDestroy(&messages));
        return incoming;
    }

    /// Runs work that is not collective. If it throws on any rank, every rank throws the first one's error,
    /// so that none is left waiting.
    void together(FunctionRef<void()> work) const {
        std::string fault;
        try {
            work();
        } catch (const InvalidInput& error) {
            fault = std::string("i") + error.what() + '\0';
        } catch (const std::exception& error) {
            fault = std::string("r") + error.what() + '\0';
        }
        if (any(!fault.empty())) {
            const std::vector<char> all = to_all(std::vector<char>(fault.begin(), fault.end()));
            all[0] == 'i' ? throw InvalidInput(&all[1]) : throw std::runtime_error(&all[1]);
        }
    }

private:
    MPI_Comm comm_;
    int rank_ = 0;
    int count_ = 1;
};

/// Records on their way to other ranks.
template <class Record> class Outbox {
public:
    explicit Outbox(const Ranks& ranks) : ranks_(ranks), records_(static_cast<std::size_t>(ranks.count())) {}

    void add(int rank, const Record& record) { records_[static_cast<std::size_t>(rank)].push_back(record); }

    /// Collective. It leaves the box empty.
    std::vector<Record> deliver() {
        return ranks_.exchange(std::exchange(records_, decltype(records_)(records_.size())));
    }

private:
    const Ranks& ranks_;
    std::vector<std::vector<Record>> records_;
};

} // namespace simpleherm::detail
