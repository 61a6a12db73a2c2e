//! Runs a kernel off the event loop, and turns its errors and panics into rejections.

use foretide_base::{Cancel, Error, Result};
use napi::bindgen_prelude::*;
use napi_derive::napi;
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, Once, PoisonError};

/// One pool per thread count, shared by all calls that ask for that count.
static POOLS: Mutex<BTreeMap<u32, Arc<ThreadPool>>> = Mutex::new(BTreeMap::new());

pub fn threads_error(threads: u32, cause: impl std::fmt::Display) -> Error {
    Error::new("BAD_OPTION", format!("Could not start {threads} threads ({cause}). Ask for fewer."))
}

/// A panic is reported as a JavaScript error; the default hook would also print it.
pub fn silence_panics() {
    static QUIET: Once = Once::new();
    QUIET.call_once(|| std::panic::set_hook(Box::new(|_| {})));
}

fn pool(threads: u32) -> Result<Arc<ThreadPool>> {
    let mut pools = POOLS.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(pool) = pools.get(&threads) {
        return Ok(pool.clone());
    }
    let built = ThreadPoolBuilder::new().num_threads(threads as usize).build();
    let pool = built.map_err(|cause| threads_error(threads, cause))?;
    Ok(pools.entry(threads).or_insert(Arc::new(pool)).clone())
}

/// The threads and the stop flag for some kernel calls.
#[napi]
pub struct Runner {
    threads: u32,
    cancel: Cancel,
}

type Work<T> = Box<dyn FnOnce(&Cancel) -> Result<T> + Send>;

pub struct Job<T> {
    work: Option<Work<T>>,
    threads: u32,
    cancel: Cancel,
}

#[napi]
impl Runner {
    #[napi(constructor)]
    pub fn new(threads: u32) -> Self {
        silence_panics();
        Self { threads, cancel: Cancel::default() }
    }

    #[napi]
    pub fn cancel(&self) {
        self.cancel.cancel();
    }
}

impl Runner {
    pub fn spawn<T>(
        &self,
        work: impl FnOnce(&Cancel) -> Result<T> + Send + 'static,
    ) -> AsyncTask<Job<T>>
    where
        T: ToNapiValue + TypeName + Send + 'static,
    {
        AsyncTask::new(Job {
            work: Some(Box::new(work)),
            threads: self.threads,
            cancel: self.cancel.clone(),
        })
    }
}

/// The message is JSON, which the TypeScript side turns back into a typed error.
pub fn to_js(error: Error) -> napi::Error {
    napi::Error::from_reason(serde_json::to_string(&error).unwrap_or(error.message))
}

impl<T: ToNapiValue + TypeName + Send + 'static> Task for Job<T> {
    type Output = T;
    type JsValue = T;

    fn compute(&mut self) -> napi::Result<T> {
        let work = self.work.take().ok_or_else(|| napi::Error::from_reason("A job ran twice."))?;
        let run = || pool(self.threads)?.install(|| work(&self.cancel));
        let outcome = catch_unwind(AssertUnwindSafe(run)).unwrap_or_else(|panic| {
            let cause = panic
                .downcast_ref::<String>()
                .map(String::as_str)
                .or(panic.downcast_ref::<&str>().copied());
            Err(Error::new("INTERNAL", format!("Internal error: {}.", cause.unwrap_or("unknown"))))
        });
        outcome.map_err(to_js)
    }

    fn resolve(&mut self, _: Env, output: T) -> napi::Result<T> {
        Ok(output)
    }
}

pub fn from_json<T: serde::de::DeserializeOwned>(json: &str) -> Result<T> {
    serde_json::from_str(json)
        .map_err(|cause| Error::new("INTERNAL", format!("Internal error: {cause}.")))
}

pub fn to_json(value: &impl serde::Serialize) -> String {
    serde_json::to_string(value).expect("plain data serialises")
}

pub fn slices<T, A: AsRef<[T]>>(arrays: &[A]) -> Vec<&[T]> {
    arrays.iter().map(AsRef::as_ref).collect()
}
