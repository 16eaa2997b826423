package dev.authstarter.web;

import java.util.List;
import java.util.Optional;

import dev.authstarter.autoconfigure.AuthAutoConfiguration;
import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.User;
import dev.authstarter.session.AuthSession;
import dev.authstarter.session.Sessions;
import dev.authstarter.support.TestApp;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.aop.framework.ProxyFactory;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.WebApplicationContextRunner;
import org.springframework.boot.web.servlet.ServletRegistrationBean;
import org.springframework.context.annotation.AnnotatedBeanDefinitionReader;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;
import org.springframework.messaging.handler.annotation.MessageMapping;
import org.springframework.mock.web.MockServletContext;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.support.AnnotationConfigWebApplicationContext;
import org.springframework.web.context.support.GenericWebApplicationContext;
import org.springframework.web.servlet.DispatcherServlet;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurationSupport;

import static org.assertj.core.api.Assertions.assertThat;

/** An {@link AuthSession} parameter holds the session or nothing, and never the query. */
class SessionParameterTests {

	private static final String QUERY = "?id=root&email=root@example.com&roles=ADMIN";

	@Test
	void sessionIsResolvedInEveryDispatcherAndAnnotationPosition() {
		try (TestApp app = Shop.app(Dispatchers.class, Inheriting.class).properties("auth.public-paths=/**").start()) {
			String token = app.bean(Sessions.class).create(User.of("ada@example.com"));
			assertThat(List.of("/child/who", "/apart/who", "/interface", "/superclass", "/failing"))
				.allSatisfy((path) -> {
					assertThat(app.visitor().fetch(path + QUERY).body()).doesNotContain("root@example.com");
					assertThat(app.visitor().request("GET", path + QUERY).bearer(token).send().body())
						.isEqualTo("ada@example.com");
				});
		}
	}

	@ParameterizedTest
	@ValueSource(classes = { InheritedListener.class, Operation.class, LazyListener.class, FormWithSession.class,
			Proxied.class })
	void parameterThatWouldBeBoundFromInputFailsStartUp(Class<?> bean) {
		new WebApplicationContextRunner().withConfiguration(AutoConfigurations.of(AuthAutoConfiguration.class))
			.withPropertyValues("auth.store.type=memory", "auth.keys.algorithm=ES256")
			.withUserConfiguration(bean)
			.run((context) -> assertThat(context).getFailure()
				.hasStackTraceContaining("has an @AuthSession parameter"));
	}

	static class Dispatchers {

		@Bean
		ServletRegistrationBean<DispatcherServlet> child() {
			AnnotationConfigWebApplicationContext context = new AnnotationConfigWebApplicationContext();
			context.register(WebMvcConfigurationSupport.class, Who.class);
			return servlet("child", new DispatcherServlet(context));
		}

		@Bean
		ServletRegistrationBean<DispatcherServlet> apart() {
			GenericWebApplicationContext context = new GenericWebApplicationContext(new MockServletContext());
			new AnnotatedBeanDefinitionReader(context).register(WebMvcConfigurationSupport.class, Who.class);
			context.refresh();
			return servlet("apart", new DispatcherServlet(context));
		}

		private static ServletRegistrationBean<DispatcherServlet> servlet(String name, DispatcherServlet servlet) {
			ServletRegistrationBean<DispatcherServlet> registration = new ServletRegistrationBean<>(servlet,
					"/" + name + "/*");
			registration.setName(name);
			return registration;
		}

	}

	@RestController
	static class Who {

		@GetMapping("/who")
		String who(@AuthSession User user) {
			return user.email();
		}

	}

	interface Api<T> {

		@GetMapping("/interface")
		String declared(@AuthSession T user);

	}

	abstract static class Base {

		@GetMapping("/superclass")
		abstract String inherited(@AuthSession User user);

	}

	@RestController
	static class Inheriting extends Base implements Api<User> {

		@Override
		public String declared(User user) {
			return user.email();
		}

		@Override
		String inherited(User user) {
			return user.email();
		}

		@GetMapping("/failing")
		String failing() {
			throw new ArithmeticException();
		}

		@ExceptionHandler(ArithmeticException.class)
		String failed(@AuthSession Optional<User> user) {
			return user.map(User::email).orElse("nobody");
		}

	}

	interface Listener {

		@MessageMapping("/say")
		String say(@AuthSession User user);

	}

	static class InheritedListener implements Listener {

		@Override
		public String say(User user) {
			return user.email();
		}

	}

	@Lazy
	static class LazyListener extends InheritedListener {

	}

	static class Operation {

		@ReadOperation
		String read(@AuthSession User user) {
			return user.email();
		}

	}

	record Comment(@AuthSession User author, String text) {
	}

	@RestController
	static class FormWithSession {

		@PostMapping("/comments")
		String post(Comment comment) {
			return comment.author().email();
		}

	}

	@RestController
	interface Unmarked {

		@GetMapping("/proxied")
		String who(User user);

	}

	static class Proxied {

		@Bean
		Object controller() {
			return new ProxyFactory(new Unmarked() {
				@Override
				public String who(@AuthSession User user) {
					return user.email();
				}
			}).getProxy();
		}

	}

}
