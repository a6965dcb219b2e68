// A small New Keynesian model, with shocks to productivity growth, demand, prices and policy.
// Percent a quarter. y is output relative to productivity, whose growth is z.
var y pie r z d u dy infl rate;
varexo e_z e_d e_u e_m;
parameters beta h kappa iota phi_pi phi_y rho_r rho_z rho_d rho_u growth pi_bar r_bar;
beta = 0.995;

model(linear);
  # c = y - h*(y(-1) - z);                                   // consumption less habit
  y(+1) - h*(y - z(+1)) - c = (1 - h)*(r - pie(+1) - z(+1)) - d;
  pie - iota*pie(-1) = beta*(pie(+1) - iota*pie) + kappa*(y + c/(1 - h)) + u;
  r = rho_r*r(-1) + (1 - rho_r)*(phi_pi*pie + phi_y*y) + e_m;
  z = rho_z*z(-1) + e_z;
  d = rho_d*d(-1) + e_d;
  u = rho_u*u(-1) + e_u;
  dy = growth + y - y(-1) + z;
  infl = pi_bar + pie;
  rate = pi_bar + r_bar + r;
end;

varobs dy infl rate;

estimated_params;
  h, beta_pdf, 0.6, 0.1;
  kappa, gamma_pdf, 0.05, 0.025;
  iota, beta_pdf, 0.3, 0.15;
  phi_pi, 1.5, 1.01, 4, normal_pdf, 1.5, 0.25;
  phi_y, gamma_pdf, 0.125, 0.05;
  rho_r, beta_pdf, 0.75, 0.1;
  rho_z, beta_pdf, 0.3, 0.15;
  rho_d, beta_pdf, 0.7, 0.1;
  rho_u, beta_pdf, 0.5, 0.2;
  growth, normal_pdf, 0.4, 0.1;
  pi_bar, gamma_pdf, 0.8, 0.2;
  r_bar, gamma_pdf, 0.4, 0.2;
  stderr e_z, inv_gamma_pdf, 0.7, 2;
  stderr e_d, inv_gamma_pdf, 0.2, 2;
  stderr e_u, inv_gamma_pdf, 0.1, 2;
  stderr e_m, inv_gamma_pdf, 0.2, 2;
end;

estimation(datafile='nk.csv');
