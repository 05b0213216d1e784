package machine

import "syscall"

// kernelFile returns the text of a file of /proc or /sys, or nothing if it cannot be read.
// Package os would make twice the system calls, and these are a twelfth of a small count.
func kernelFile(path string) (text string) {
	file, err := syscall.Open(path, syscall.O_RDONLY|syscall.O_CLOEXEC, 0)
	if err != nil {
		return ""
	}
	defer func() { _ = syscall.Close(file) }()
	var buffer [2048]byte
	for {
		n, _ := syscall.Read(file, buffer[:])
		if n <= 0 {
			return text
		}
		text += string(buffer[:n])
	}
}
