//go:build js && wasm

// Command wasm is the page's engine. It gives its worker two functions:
//
//	cfsatLoad(files, weights)           begins a session; a file is {name, bytes}
//	cfsatAsk(request, progress, done)   ends in done(reply); both are JSON
package main

import (
	"context"
	"runtime/debug"
	"syscall/js"

	"github.com/cfsat/cfsat/web/internal/engine"
)

func main() {
	debug.SetMemoryLimit(engine.Memory)
	debug.SetGCPercent(300) // the collector has no thread of its own
	var session engine.Session
	var progress js.Value
	export("cfsatLoad", func(args []js.Value) {
		session = engine.Session{Progress: func(share float64) { progress.Invoke(share) }}
		for i := range args[0].Length() {
			session.Files = append(session.Files, fileOf(args[0].Index(i)))
		}
		if args[1].Truthy() {
			session.Weights = new(fileOf(args[1]))
		}
	})
	export("cfsatAsk", func(args []js.Value) {
		progress = args[1]
		// A function that JavaScript calls must not block. Nothing cancels: the page ends the whole worker.
		go func() { args[2].Invoke(session.Answer(context.Background(), args[0].String())) }()
	})
	select {}
}

func export(name string, f func(args []js.Value)) {
	js.Global().Set(name, js.FuncOf(func(_ js.Value, args []js.Value) any { f(args); return nil }))
}

func fileOf(file js.Value) engine.File {
	bytes := make([]byte, file.Get("bytes").Length())
	js.CopyBytesToGo(bytes, file.Get("bytes"))
	return engine.File{Name: file.Get("name").String(), Bytes: bytes}
}
