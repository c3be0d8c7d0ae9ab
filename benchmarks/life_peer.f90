! The floor for LIFE: reads the cards of current tables, and prints rows in LIFE's FORMATs.
! It does only enough arithmetic to fill each field with as many digits as a real table has.
program life_peer
  implicit none
  integer :: kind, n, given, radix, i, status, age(100), p(100), d(100)
  real(8) :: a(100), m, q, l
  do
    read (*, '(4I5)', iostat=status) kind, n, given, radix
    if (status /= 0) exit
    if (radix == 0) radix = 100000
    a = 0.5d0
    read (*, '(20F4.3)') a(1:given)
    read (*, '(I5,5X,2I10)') (age(i), p(i), d(i), i=1, n)
    write (*, '(A,/,1X,A)') '1   I X(I)-X(I+1)', repeat('-', 116)
    l = 1
    do i = 1, n - 1
      m = dble(d(i)) / p(i)
      q = 5 * m / (1 + 5 * (1 - a(i)) * m)
      write (*, '(3I5,2I10,F10.5,F5.2,F10.5,F10.6,2I8,F8.2,F10.5,F8.3,F10.5)') i, age(i), age(i + 1), p(i), d(i), &
        m, a(i), q, q / 30, nint(radix * l), nint(radix * l * q), 70 * l, l / 9, l, l / 700
      l = l * (1 - q)
    end do
    write (*, '(2I5,5X,2I10,F10.5,F15.5,10X,2I8,F8.2,10X,F8.3,F10.5)') n, age(n), p(n), d(n), &
      m, 1d0, nint(radix * l), nint(radix * l), 1 / m, l, l / 700
  end do
end program life_peer
