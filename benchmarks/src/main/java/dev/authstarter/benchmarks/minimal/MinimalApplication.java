package dev.authstarter.benchmarks.minimal;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;

/** Is started with and without our starter on its class path. */
@SpringBootApplication(proxyBeanMethods = false)
public final class MinimalApplication {

	private MinimalApplication() {
	}

	public static void main(String[] arguments) {
		SpringApplication.run(MinimalApplication.class, arguments);
	}

}
