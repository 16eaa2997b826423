package dev.authstarter.web;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.User;
import dev.authstarter.session.Sessions;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreKey;
import dev.authstarter.store.internal.MemoryStore;
import dev.authstarter.support.Race;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.TestClock;
import jakarta.servlet.Filter;
import org.aopalliance.intercept.MethodInterceptor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;

import org.springframework.aop.framework.ProxyFactory;
import org.springframework.aop.target.SingletonTargetSource;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.core.Ordered;

import static org.assertj.core.api.Assertions.assertThat;

@EnabledForJreRange(min = JRE.JAVA_21)
class VirtualThreadTests {

	private static final int REQUESTS = 32;

	/** With far more requests than carriers, a wait that pinned one would never end. */
	@Test
	void requestsThatWaitForOneStoreReadLeaveTheCarriersFree() {
		CountDownLatch arrived = new CountDownLatch(REQUESTS);
		AtomicInteger reads = new AtomicInteger();
		Set<String> threads = ConcurrentHashMap.newKeySet();
		FilterRegistrationBean<Filter> arrivals = new FilterRegistrationBean<>((request, response, chain) -> {
			threads.add(Thread.currentThread().getClass().getSimpleName());
			arrived.countDown();
			chain.doFilter(request, response);
		});
		arrivals.setOrder(Ordered.HIGHEST_PRECEDENCE);
		TestClock clock = new TestClock();
		ProxyFactory slow = new ProxyFactory(AuthStore.class, new SingletonTargetSource(new MemoryStore(clock)));
		slow.addAdvice((MethodInterceptor) (call) -> {
			if (call.getMethod().getName().equals("get")
					&& ((StoreKey) call.getArguments()[0]).kind().equals("session")) {
				reads.incrementAndGet();
				assertThat(arrived.await(20, TimeUnit.SECONDS)).isTrue();
			}
			return call.proceed();
		});
		try (TestApp app = Shop.app()
			.clock(clock)
			.properties("spring.threads.virtual.enabled=true", "auth.store.timeout=30s")
			.bean(AuthStore.class, (AuthStore) slow.getProxy())
			.bean(FilterRegistrationBean.class, arrivals)
			.start()) {
			String token = app.bean(Sessions.class).create(User.of("ada@example.com"));
			assertThat(Race.run(REQUESTS,
					(index) -> app.visitor().request("GET", "/api/me").bearer(token).send().status()))
				.containsOnly(200);
			assertThat(reads).hasValue(1);
			assertThat(threads).containsExactly("VirtualThread");
		}
	}

}
