package dev.authstarter.impersonation;

import java.io.IOException;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;

import dev.authstarter.session.AllowImpersonation;
import dev.authstarter.session.StepUp;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.SignIns;
import dev.authstarter.web.AuthConfigurer;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;

import org.springframework.boot.web.servlet.ServletRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.core.annotation.Order;
import org.springframework.http.HttpStatus;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.WebApplicationContext;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.servlet.DispatcherServlet;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.function.RouterFunction;
import org.springframework.web.servlet.function.RouterFunctions;
import org.springframework.web.servlet.function.ServerResponse;
import org.springframework.web.socket.config.annotation.EnableWebSocket;
import org.springframework.web.socket.config.annotation.WebSocketConfigurer;
import org.springframework.web.socket.config.annotation.WebSocketHandlerRegistry;
import org.springframework.web.socket.handler.TextWebSocketHandler;

/** Each kind of handler through which a request could change something. */
@RestController
@EnableWebSocket
class GuardedRoutes implements WebSocketConfigurer {

	final AtomicInteger writes = new AtomicInteger();

	/** What the routes that an impersonation may call do. */
	volatile Runnable call = () -> {
	};

	private final SignIns signIns;

	GuardedRoutes(SignIns signIns) {
		this.signIns = signIns;
	}

	@RequestMapping({ "/write", "/public/write", "/own/write" })
	void write(HttpServletRequest request) {
		if (!request.getMethod().equals("GET")) {
			this.writes.incrementAndGet();
		}
	}

	@AllowImpersonation
	@RequestMapping({ "/allowed", "/own/allowed", "/override" })
	String allowed() {
		this.call.run();
		return "allowed";
	}

	@DeleteMapping("/override")
	void delete() {
		this.writes.incrementAndGet();
	}

	@AllowImpersonation
	@PostMapping("/forward")
	ModelAndView forward(@RequestParam String to) {
		return new ModelAndView("forward:" + to);
	}

	@AllowImpersonation
	@PostMapping("/later")
	Callable<String> later() {
		return () -> "allowed";
	}

	@AllowImpersonation
	@PostMapping("/missing")
	void missing() {
		throw new ResponseStatusException(HttpStatus.NOT_FOUND);
	}

	@AllowImpersonation
	@StepUp(maxAge = "10m")
	@RequestMapping("/step-up")
	void stepUp() {
		this.writes.incrementAndGet();
	}

	@GetMapping("/own-login")
	void login(HttpServletRequest request, HttpServletResponse response) throws IOException {
		this.signIns.complete(Identity.withSubject("eve").provenEmail("eve@example.com").build(), request, response);
	}

	@Override
	public void registerWebSocketHandlers(WebSocketHandlerRegistry registry) {
		registry.addHandler(new TextWebSocketHandler(), "/socket").withSockJS();
	}

	@Bean
	RouterFunction<ServerResponse> functional() {
		return RouterFunctions.route()
			.POST("/functional", (request) -> ServerResponse.ok().body(this.writes.incrementAndGet()))
			.build();
	}

	@Bean
	ServletRegistrationBean<HttpServlet> plainServlet() {
		return new ServletRegistrationBean<>(new HttpServlet() {

			@Override
			protected void service(HttpServletRequest request, HttpServletResponse response) {
				GuardedRoutes.this.writes.incrementAndGet();
			}

		}, "/servlet/*");
	}

	@Bean
	ServletRegistrationBean<DispatcherServlet> secondDispatcher(WebApplicationContext context) {
		ServletRegistrationBean<DispatcherServlet> second = new ServletRegistrationBean<>(
				new DispatcherServlet(context), "/second/*");
		second.setName("second");
		return second;
	}

	/** A method override that runs after Spring Security. */
	@Bean
	Filter lateOverride() {
		return (request, response, chain) -> {
			String method = request.getParameter("late");
			chain.doFilter((method == null) ? request : new HttpServletRequestWrapper((HttpServletRequest) request) {

				@Override
				public String getMethod() {
					return method;
				}

			}, response);
		};
	}

	@Bean
	@Order(1)
	SecurityFilterChain own(HttpSecurity http) {
		return http.securityMatcher("/own/**")
			.with(AuthConfigurer.sessions())
			.logout((logout) -> logout.logoutUrl("/own/logout"))
			.authorizeHttpRequests((requests) -> requests.anyRequest().authenticated())
			.build();
	}

	@Bean
	@Order(2)
	SecurityFilterChain rest(HttpSecurity http) {
		return http.with(AuthConfigurer.sessions())
			.authorizeHttpRequests(
					(requests) -> requests.requestMatchers("/public/**").permitAll().anyRequest().authenticated())
			.build();
	}

}
