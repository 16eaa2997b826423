package dev.authstarter.sample.demo;

record Persona(String id, String name, String email, boolean verified) {
}
