#include "solver/dae/integrator.hpp"

#include <fmt/format.h>
#include <ida/ida.h>
#include <nvector/nvector_serial.h>
#include <sunlinsol/sunlinsol_klu.h>
#include <sunmatrix/sunmatrix_sparse.h>

#include <algorithm>
#include <cmath>

#include "records/input/units.hpp"

namespace bewley {
namespace {

std::span<double> span_of(N_Vector vector) {
  return {NV_DATA_S(vector), static_cast<std::size_t>(NV_LENGTH_S(vector))};
}

template <class Handle>
using Owned = std::shared_ptr<std::remove_pointer_t<Handle>>;

template <class Handle, class Free>
Owned<Handle> own(Handle handle, Free free) {
  if (handle == nullptr) throw std::bad_alloc();
  return {handle, free};
}

// SUNDIALS would print its own message for a failure, which `step` reports in the user's terms.
#if SUNDIALS_VERSION_MAJOR >= 7
constexpr SUNComm no_communicator = SUN_COMM_NULL;
int silence_errors(void* /*ida*/, SUNContext context) {
  return SUNContext_ClearErrHandlers(context);
}
#else
constexpr void* no_communicator = nullptr;
int silence_errors(void* ida, SUNContext /*context*/) { return IDASetErrFile(ida, nullptr); }
#endif

std::string_view cause_of(int flag) {
  if (flag == IDA_CONV_FAIL) return "its Newton iteration does not converge";
  if (flag == IDA_ERR_FAIL || flag == IDA_TOO_MUCH_ACC)
    return "no step is short enough for the tolerance";
  return flag == IDA_REP_RES_ERR ? "the values overflow" : "its equations have no single solution";
}

}  // namespace

struct Integrator::Session {
  const Residual* residual;
  const std::vector<RootFunction>* watches;
  Moment* moment;
  Accuracy* accuracy;
  std::vector<double> is_differential;
  std::vector<double> between;
  Owned<SUNContext> context;
  std::array<Owned<N_Vector>, 4> vectors;  ///< Views of values, rates and the two arrays above.
  Owned<SUNMatrix> matrix;
  Owned<SUNLinearSolver> solver;
  Owned<void*> memory;

  static int evaluate(double time, N_Vector values, N_Vector rates, N_Vector residuals,
                      void* data) {
    static_cast<Session*>(data)->residual->evaluate(time, span_of(values), span_of(rates),
                                                    span_of(residuals));
    return std::ranges::all_of(span_of(residuals), [](double each) { return std::isfinite(each); })
               ? 0
               : 1;
  }

  static int differentiate(double /*time*/, double rate_factor, N_Vector values, N_Vector /*rates*/,
                           N_Vector /*residuals*/, SUNMatrix jacobian, void* data,
                           N_Vector /*work*/, N_Vector /*more_work*/, N_Vector /*last_work*/) {
    const Residual& equations = *static_cast<Session*>(data)->residual;
    std::ranges::copy(equations.column_starts(), SUNSparseMatrix_IndexPointers(jacobian));
    std::ranges::copy(equations.rows(), SUNSparseMatrix_IndexValues(jacobian));
    equations.differentiate(span_of(values), rate_factor,
                            {SUNSparseMatrix_Data(jacobian), equations.rows().size()});
    return 0;
  }

  static int watch(double /*time*/, N_Vector values, N_Vector /*rates*/, double* levels,
                   void* data) {
    for (const RootFunction& each : *static_cast<Session*>(data)->watches)
      *levels++ = each(span_of(values));
    return 0;
  }

  // An algebraic variable may be a derivative of others, so its rounding error grows as the step
  // shrinks. It is left out of the error control, and has little weight in Newton's test.
  static int weigh(N_Vector values, N_Vector weights, void* data) {
    const Session& session = *static_cast<Session*>(data);
    constexpr double of_algebraic = 1e-4;
    std::vector<double>& scales = session.accuracy->scales;
    for (std::size_t k = 0; k < scales.size(); ++k) {
      scales[k] = std::max(scales[k], std::abs(span_of(values)[k]));
      span_of(weights)[k] = (session.is_differential[k] == 0 ? of_algebraic : 1) /
                            (session.accuracy->tolerance * scales[k]);
    }
    return 0;
  }
};

Integrator::Integrator(const Residual& residual, const std::vector<RootFunction>& watches,
                       Moment& moment, Accuracy& accuracy, double first_step)
    : session_(std::make_unique<Session>(Session{&residual, &watches, &moment, &accuracy})) {
  Session& session = *session_;
  session.is_differential.resize(moment.values.size());
  session.between.resize(moment.values.size());
  for (const Form& rates : residual.system().rates) {
    for (const Term& term : rates) session.is_differential[term.index] = 1;
  }
  SUNContext context = nullptr;
  SUNContext_Create(no_communicator, &context);
  session.context = own(context, [](SUNContext made) { SUNContext_Free(&made); });
  const auto size = static_cast<sunindextype>(moment.values.size());
  std::size_t next = 0;
  for (std::vector<double>* const data :
       {&moment.values, &moment.rates, &session.is_differential, &session.between})
    session.vectors.at(next++) = own(N_VMake_Serial(size, data->data(), context), N_VDestroy);
  session.matrix =
      own(SUNSparseMatrix(size, size, static_cast<sunindextype>(residual.rows().size()), CSC_MAT,
                          context),
          SUNMatDestroy);
  session.solver =
      own(SUNLinSol_KLU(session.vectors[0].get(), session.matrix.get(), context), SUNLinSolFree);
  session.memory = own(IDACreate(context), [](void* made) { IDAFree(&made); });
  void* const ida = session.memory.get();
  constexpr int most_failures = 30;  // Per step, which may have to shrink to find a front.
  const std::initializer_list<int> flags{
      silence_errors(ida, context),
      IDASetNoInactiveRootWarn(ida),
      IDASetUserData(ida, &session),
      IDAInit(ida, Session::evaluate, moment.time, session.vectors[0].get(),
              session.vectors[1].get()),
      IDAWFtolerances(ida, Session::weigh),
      IDASetLinearSolver(ida, session.solver.get(), session.matrix.get()),
      IDASetJacFn(ida, Session::differentiate),
      IDASetId(ida, session.vectors[2].get()),
      IDASetSuppressAlg(ida, SUNTRUE),
      IDASetInitStep(ida, first_step),
      IDASetMaxErrTestFails(ida, most_failures),
      IDASetMaxConvFails(ida, most_failures),
      IDARootInit(ida, static_cast<int>(watches.size()), Session::watch)};
  if (*std::ranges::min_element(flags) < 0)
    throw std::bad_alloc();  // Nothing else can go wrong here.
}

Integrator::~Integrator() = default;

bool Integrator::step(double limit) {
  Session& session = *session_;
  void* const ida = session.memory.get();
  IDASetStopTime(ida, limit);
  const int flag = IDASolve(ida, limit, &session.moment->time, session.vectors[0].get(),
                            session.vectors[1].get(), IDA_ONE_STEP);
  if (flag >= 0) return flag == IDA_ROOT_RETURN;
  throw InputError(
      Place{session.residual->system().source->circuit->parts[0].place.source},
      fmt::format("IDA stops at {}: {}; check the circuit's values, or raise time.tolerance",
                  format_quantity(session.moment->time, Dimension::time), cause_of(flag)));
}

std::span<const double> Integrator::values_at(double time) {
  Session& session = *session_;
  const bool is_within =
      IDAGetDky(session.memory.get(), time, 0, session.vectors[3].get()) == IDA_SUCCESS;
  return is_within ? session.between : session.moment->values;
}

}  // namespace bewley
