//! Frame captures through RenderDoc's in-application API.

use std::ptr::null;

use renderdoc::{RenderDoc, V110};

pub struct Capture(RenderDoc<V110>);

impl Capture {
    /// `None` unless the program was started by RenderDoc.
    pub fn connect() -> Option<Self> {
        RenderDoc::new().ok().map(Self)
    }

    /// Captures what `frame` submits, with or without a window.
    pub fn around<T>(&mut self, frame: impl FnOnce() -> T) -> T {
        self.0.start_frame_capture(null(), null());
        let result = frame();
        self.0.end_frame_capture(null(), null());
        result
    }
}
