#pragma once

#include <simpleherm/detail/base/team.hpp>

#include <petscsys.h>

#include <numeric>
#include <stdexcept>
#include <vector>

namespace simpleherm::detail {

static_assert(std::is_same_v<PetscReal, double>, "PETSc must be built in double precision");

inline void checked_call(PetscErrorCode code) {
    if (code != 0) {
        const char* cause = nullptr;
        PetscErrorMessage(code, &cause, nullptr);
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

    /// Sends each rank its records, and returns those that were sent here, in the order of their senders.
    template <class Record>
    [[nodiscard]] std::vector<Record> exchange(std::vector<std::vector<Record>> outgoing) const {
        static_assert(std::is_trivially_copyable_v<Record>);
        std::vector<int> sent;
        std::vector<Record> flat;
        for (std::vector<Record>& part : outgoing) {
            sent.push_back(static_cast<int>(part.size()));
            flat.insert(flat.end(), part.begin(), part.end());
            part = std::vector<Record>();
        }
        std::vector<int> received(sent.size());
        checked_call(MPI_Alltoall(sent.data(), 1, MPI_INT, received.data(), 1, MPI_INT, comm_));
        std::vector<int> sent_at(sent.size());
        std::vector<int> received_at(sent.size());
        std::exclusive_scan(sent.begin(), sent.end(), sent_at.begin(), 0);
        std::exclusive_scan(received.begin(), received.end(), received_at.begin(), 0);
        std::vector<Record> incoming(std::accumulate(received.begin(), received.end(), std::size_t{0}));
        MPI_Datatype type = MPI_DATATYPE_NULL;
        checked_call(MPI_Type_contiguous(sizeof(Record), MPI_BYTE, &type));
        checked_call(MPI_Type_commit(&type));
        checked_call(MPI_Alltoallv(flat.data(), sent.data(), sent_at.data(), type, incoming.data(),
                                   received.data(), received_at.data(), type, comm_));
        checked_call(MPI_Type_free(&type));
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
