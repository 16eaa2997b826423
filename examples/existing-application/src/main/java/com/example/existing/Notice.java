package com.example.existing;

public record Notice(long id, String author, String text) {
}
