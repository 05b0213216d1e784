// Package deep lets a recursion go as deep as memory allows.
//
// Go ends the process when one goroutine's stack passes 1 GB. A recursive
// function that counts its depth continues on a new goroutine at Limit:
//
//	if depth > deep.Limit {
//		return deep.Call(func() T { return walk(node, 0) })
//	}
package deep

// Do runs f on a fresh stack and waits for it. A panic reaches the caller.
func Do(f func()) {
	finish := make(chan func())
	go func() {
		defer func() {
			cause := recover()
			finish <- func() {
				if cause != nil {
					panic(cause)
				}
			}
		}()
		f()
	}()
	(<-finish)()
}

// Call is Do for a function with a result.
func Call[T any](f func() T) (result T) {
	Do(func() { result = f() })
	return result
}
