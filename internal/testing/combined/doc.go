// Package combined tests the product's features together. Each case draws a format, an
// input, a question, its flags, an engine, threads and a door, asks the built binary or
// the Go library, and checks the answer against a truth table. A failure is shrunk to a
// small case, which is printed as a shell script.
//
//	go test ./internal/testing/combined                   # the same 2,000 cases each time
//	go test ./internal/testing/combined -for 10m -seed 0  # others, from a seed that the clock gives
//	go test ./internal/testing/combined -only cover,uvl   # these formats, questions or doors
//
// A format is a function that draws an input, and a question is a function that asks
// through the case's door and checks the reply. Both are listed in combined_test.go.
// They take every choice from their dice, and make a roll of 0 the simplest choice,
// since shrinking lowers and deletes rolls.
package combined
