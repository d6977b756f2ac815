//! The paper's `concrete-value`.

use std::cmp::Ordering;

use rustc_hash::FxHashSet;

use super::arithmetic::calculate;
use super::heap::{Concrete, Head, Heap, Parts, key};
use crate::blame::{blame, compares_functions, culprit};
use crate::ir::{Arithmetic, Case, Core, Expr, FunctionId, Primitive};
use crate::limits::{Limits, MAX_CALL_DEPTH, MAX_WIDTH, Meter, deeper};
use crate::tuples::Memo;
use crate::{Error, StopReason};

/// Calls are memoized, so testing a solution is never asymptotically slower than encoding.
pub(crate) struct Evaluator<'p> {
    core: &'p Core,
    meter: Meter,
    heap: &'p mut Heap,
    memo: Memo<Concrete>,
    /// Pairs of values that a comparison has walked through to their end.
    alike: FxHashSet<(Concrete, Concrete)>,
    /// The frames of all running calls.
    locals: Vec<Concrete>,
    calls: Vec<FunctionId>,
}

type Evaluated = Result<Concrete, Box<Error>>;

impl<'p> Evaluator<'p> {
    pub fn run(
        core: &'p Core,
        limits: &Limits,
        heap: &'p mut Heap,
        function: FunctionId,
        arguments: &[Concrete],
    ) -> Result<Concrete, Error> {
        let (memo, alike, locals, calls) = Default::default();
        let meter = Meter::new(limits);
        let mut evaluator = Evaluator { core, meter, heap, memo, alike, locals, calls };
        evaluator.enter(function, arguments).map_err(|error| *error)
    }

    fn eval(&mut self, expr: &Expr, frame: usize) -> Evaluated {
        deeper(|| match expr {
            Expr::Local(local) => Ok(self.locals[frame + *local as usize]),
            Expr::Number(number) => Ok(self.heap.number(number.clone())),
            Expr::Undefined(span) => Ok(self.heap.make(Head::Bottom(*span), &[])),
            Expr::Construct(id, fields) => self.build(Head::Constructor(*id), fields, frame),
            Expr::Closure(id, arguments) => self.build(Head::Closure(*id), arguments, frame),
            Expr::Allocator(form, operands) => self.build(Head::Allocator(*form), operands, frame),
            Expr::List(elements) => {
                let elements = self.eval_all(elements, frame)?;
                Ok(self.heap.list(&elements))
            }
            Expr::Call(function, arguments) => {
                let arguments = self.eval_all(arguments, frame)?;
                self.call(*function, &arguments)
            }
            Expr::Apply(closure, arguments) => {
                let closure = self.eval(closure, frame)?;
                let arguments = self.eval_all(arguments, frame)?;
                self.apply(closure, &arguments)
            }
            Expr::Primitive(primitive, operands) => {
                let left = self.eval(&operands[0], frame)?;
                let right = self.eval(&operands[1], frame)?;
                self.primitive(*primitive, left, right)
            }
            Expr::AssertKnown(_, operand) => self.eval(operand, frame),
            Expr::Let(local, bound, body) => {
                self.locals[frame + *local as usize] = self.eval(bound, frame)?;
                self.eval(body, frame)
            }
            Expr::Case(case) => self.case(case, frame),
        })
    }

    fn eval_all(&mut self, exprs: &[Expr], frame: usize) -> Result<Parts, Box<Error>> {
        self.meter.count(exprs.len() / 4);
        exprs.iter().map(|expr| self.eval(expr, frame)).collect()
    }

    #[inline(never)]
    fn build(&mut self, head: Head, parts: &[Expr], frame: usize) -> Evaluated {
        let parts = self.eval_all(parts, frame)?;
        Ok(self.heap.make(head, &parts))
    }

    fn case(&mut self, case: &Case, frame: usize) -> Evaluated {
        let value = self.eval(&case.discriminant, frame)?;
        let &Head::Constructor(constructor) = self.heap.head(value) else { return Ok(value) };
        let (fields, body) = case.branch(constructor);
        if let Some(first) = fields {
            let fields = self.heap.parts(value);
            self.locals[frame + first as usize..][..fields.len()].copy_from_slice(&fields);
        }
        self.eval(body, frame)
    }

    fn apply(&mut self, closure: Concrete, arguments: &[Concrete]) -> Evaluated {
        let &Head::Closure(function) = self.heap.head(closure) else { return Ok(closure) };
        let mut all = self.heap.parts(closure);
        all.extend_from_slice(arguments);
        self.enter(function, &all)
    }

    /// A call with any number of arguments.
    fn enter(&mut self, function: FunctionId, arguments: &[Concrete]) -> Evaluated {
        match arguments.split_at_checked(self.core.function(function).arity as usize) {
            None => Ok(self.heap.make(Head::Closure(function), arguments)),
            Some((now, [])) => self.call(function, now),
            Some((now, later)) => {
                let closure = self.call(function, now)?;
                self.apply(closure, later)
            }
        }
    }

    fn call(&mut self, id: FunctionId, arguments: &[Concrete]) -> Evaluated {
        let vacancy = match self.memo.get(&key(id.0, arguments)) {
            Ok(result) => return Ok(result),
            Err(vacancy) => vacancy,
        };
        self.calls.push(id);
        self.check_limits()?;
        let function = self.core.function(id);
        let frame = self.locals.len();
        self.locals.extend_from_slice(arguments);
        self.locals.resize(frame + function.locals as usize, Concrete(0));
        let result = self.eval(&function.body, frame)?;
        self.locals.truncate(frame);
        self.calls.pop();
        Ok(self.memo.put(vacancy, result))
    }

    #[inline(never)]
    fn check_limits(&self) -> Result<(), Box<Error>> {
        if self.calls.len() > MAX_CALL_DEPTH {
            return Err(Error::from(StopReason::Recursion(blame(self.core, &self.calls))).into());
        }
        Ok(self.poll(1)?)
    }

    fn poll(&self, steps: usize) -> Result<(), Error> {
        let bytes = || self.heap.bytes() + self.memo.bytes() + 9 * self.alike.capacity();
        Ok(self.meter.poll(steps, bytes, || blame(self.core, &self.calls))?)
    }

    #[inline(never)]
    fn primitive(&mut self, primitive: Primitive, left: Concrete, right: Concrete) -> Evaluated {
        let wanted = match primitive {
            Primitive::Seq => return Ok(if self.heap.is_bottom(left) { left } else { right }),
            Primitive::Arithmetic(operation) => return self.arithmetic(operation, left, right),
            Primitive::Equal => Ordering::Equal,
            Primitive::Less => Ordering::Less,
        };
        Ok(match self.compare(left, right)? {
            Ok(ordering) => self.heap.truth(ordering == wanted),
            Err(bottom) => bottom,
        })
    }

    /// A derived `compare`: the order at the first difference, or the bottom met before it.
    fn compare(&mut self, a: Concrete, b: Concrete) -> Result<Result<Ordering, Concrete>, Error> {
        let mut pairs = vec![(a, b)];
        let mut walked = FxHashSet::default();
        while let Some((a, b)) = pairs.pop() {
            self.poll(1)?;
            let ordering = match (self.heap.head(a), self.heap.head(b)) {
                (Head::Bottom(_), _) => return Ok(Err(a)),
                (_, Head::Bottom(_)) => return Ok(Err(b)),
                (Head::Number(a), Head::Number(b)) => a.cmp(b),
                (Head::Constructor(a), Head::Constructor(b)) => a.cmp(b),
                _ => return Err(compares_functions(self.core, &self.calls)),
            };
            if ordering.is_ne() {
                return Ok(Ok(ordering));
            }
            let fields = self.heap.parts(a);
            // Values are acyclic, so a pair that comes up again has been walked to its end.
            if !fields.is_empty() && !self.alike.contains(&(a, b)) && walked.insert((a, b)) {
                pairs.extend(fields.into_iter().zip(self.heap.parts(b)).rev());
            }
        }
        self.alike.extend(walked);
        Ok(Ok(Ordering::Equal))
    }

    fn arithmetic(&mut self, operation: Arithmetic, left: Concrete, right: Concrete) -> Evaluated {
        let (Head::Number(a), Head::Number(b)) = (self.heap.head(left), self.heap.head(right))
        else {
            return Ok(if self.heap.is_bottom(left) { left } else { right });
        };
        self.poll(((a.bits() + b.bits()) / 64) as usize)?;
        match calculate(operation, a, b) {
            Some(number) if number.bits() > MAX_WIDTH => {
                Err(Error::from(StopReason::Width(blame(self.core, &self.calls))).into())
            }
            Some(number) => Ok(self.heap.number(number)),
            None => Ok(self.heap.make(Head::Bottom(culprit(self.core, &self.calls).span), &[])),
        }
    }
}
