package deep

// Limit is low because calls also fill the browser's small stack, until the goroutine yields.
const Limit = 100
