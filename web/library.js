// What bridge.cpp calls in JavaScript, in the form that Emscripten's linker takes.
/* global mergeInto, LibraryManager, Module, UTF8ToString */
mergeInto(LibraryManager.library, {
  oedo_progress: function (fraction, what) {
    Module["onProgress"](fraction, UTF8ToString(what));
  },
});
